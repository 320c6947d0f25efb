from django.urls import include, path

from zaehlwerk.portal.customer import (
    arrears,
    bank,
    contract,
    documents,
    installment,
    login,
    meter,
    overview,
    service,
)
from zaehlwerk.portal.public import declarations, ordering, supplier_pages, tariffs
from zaehlwerk.selfservice import reading_links

_CONTRACT = [
    path("", overview.Overview.as_view(), name="overview"),
    path("zaehler/", meter.Consumption.as_view(), name="consumption"),
    path("zaehler/melden/", meter.EnterReading.as_view(), name="reading"),
    path("zaehler/was-waere-wenn/", meter.WhatIf.as_view(), name="what_if"),
    path("zaehler/foto/<int:report>/", meter.Photo.as_view(), name="photo"),
    path("zaehler/nachpruefung/", service.MeterTest.as_view(), name="meter_test"),
    path("abschlag/", installment.ChangeInstallment.as_view(), name="installment"),
    path("postbox/", documents.Postbox.as_view(), name="postbox"),
    path("postbox/<int:letter>/", documents.Letter.as_view(), name="letter"),
    path("postbox/frueher/<int:old_bill>/", documents.OldBillFile.as_view(), name="old_bill"),
    path("rechnung/<int:bill>/", documents.ExplainedBill.as_view(), name="bill"),
    path("rechnung/<int:bill>/beanstanden/", service.Dispute.as_view(), name="dispute"),
    path("konto/", documents.Account.as_view(), name="account"),
    path("konto/auszug/", documents.StatementFile.as_view(), name="statement"),
    path("vertrag/", contract.Details.as_view(), name="contract"),
    path("bank/", bank.Bank.as_view(), name="bank"),
    path("bank/lastschrift/", bank.GrantMandate.as_view(), name="mandate"),
    path("bank/widerruf/", bank.RevokeMandate.as_view(), name="revoke_mandate"),
    path("bank/guthaben/", bank.SetPayoutAccount.as_view(), name="payout_account"),
    path("anschrift/", contract.Address.as_view(), name="address"),
    path("post-und-werbung/", contract.Consents.as_view(), name="consents"),
    path("turnus/", contract.Interval.as_view(), name="interval"),
    path("umzug/", contract.Move.as_view(), name="move"),
    path("daten/", contract.Data.as_view(), name="data"),
    path("beschwerde/", service.Complaint.as_view(), name="complaint"),
    path("rueckstand/", arrears.Arrears.as_view(), name="arrears"),
    path("rueckstand/vereinbarung/", arrears.Agreement.as_view(), name="agreement"),
    path("rueckstand/angebot/", arrears.RequestOffer.as_view(), name="offer"),
    path("rueckstand/raten/", arrears.AskForRates.as_view(), name="rates"),
    path("rueckstand/haertefall/", arrears.Hardship.as_view(), name="hardship"),
]

app_name = "portal"
urlpatterns = [
    path("", tariffs.Start.as_view(), name="start"),
    path("farben.css", supplier_pages.colours, name="colours"),
    path("logo/<str:name>", supplier_pages.logo, name="logo"),
    path("tarife/", tariffs.Tariffs.as_view(), name="tariffs"),
    path("tarife/<slug:code>/", tariffs.PriceSheet.as_view(), name="tariff"),
    path(
        "tarife/<slug:code>/preisblatt/<int:version>/", tariffs.PriceSheetFile.as_view(), name="price_sheet"
    ),
    path("rechner/", tariffs.Calculator.as_view(), name="calculator"),
    path("bestellen/<slug:code>/", ordering.PlaceOrder.as_view(), name="order"),
    path("bestellt/", ordering.Ordered.as_view(), name="ordered"),
    path("kuendigen/", declarations.Terminate.as_view(), name="terminate"),
    path("widerrufen/", declarations.Withdraw.as_view(), name="withdraw"),
    path("eingang/<uuid:key>/", declarations.Receipt.as_view(), name="receipt"),
    path(f"{reading_links.PATH}<str:token>/", meter.ReadingByLink.as_view(), name="reading_link"),
    path("abwendungsvereinbarung/", supplier_pages.ModelAgreement.as_view(), name="model_agreement"),
    path(
        "schlichtung/", supplier_pages.text("arbitration", "Beschwerde und Schlichtung"), name="arbitration"
    ),
    path("impressum/", supplier_pages.text("imprint", "Impressum"), name="imprint"),
    path("datenschutz/", supplier_pages.text("privacy", "Datenschutz"), name="privacy"),
    path("barrierefreiheit/", supplier_pages.text("accessibility", "Barrierefreiheit"), name="accessibility"),
    path("portal/", overview.Home.as_view(), name="home"),
    path("portal/zugang/", login.Settings.as_view(), name="login"),
    path("portal/zugang/e-mail/", login.ChangeAddress.as_view(), name="email"),
    path("portal/zugang/e-mail/<str:token>/", login.ConfirmAddress.as_view(), name="confirm_email"),
    path("portal/<int:pk>/", include(_CONTRACT)),
]
