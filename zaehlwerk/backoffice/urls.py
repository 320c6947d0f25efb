from django.contrib import admin
from django.urls import URLPattern, path

from zaehlwerk.backoffice import (
    changes,
    concerns,
    corrections,
    downloads,
    orders,
    payments,
    privacy,
    reports,
    runs,
    uploads,
)
from zaehlwerk.backoffice.account.actions import GROUPS
from zaehlwerk.backoffice.account.page import AccountPage
from zaehlwerk.core.clerks.pages import Page


def page(route: str, view: type[Page], name: str) -> URLPattern:
    return path(route, admin.site.admin_view(view.as_view()), name=name)


app_name = "backoffice"
urlpatterns = [
    page("konto/<int:pk>/", AccountPage, "account"),
    *(
        page(f"konto/<int:pk>/{action.slug}/", action, f"account_{action.slug}")
        for actions in GROUPS.values()
        for action in actions
    ),
    page("lauf/", runs.StartRun, "start_run"),
    page("auftrag/<int:pk>/", orders.OrderPage, "order"),
    page("anliegen/<int:pk>/", concerns.ConcernPage, "concern"),
    page("korrektur/", corrections.ProposeCorrection, "propose_correction"),
    page("korrektur/<int:pk>/", corrections.CorrectionPage, "correction"),
    page("preisaenderung/<int:pk>/", changes.PublishPrices, "publish_prices"),
    page("bedingungen/<int:pk>/", changes.PublishTerms, "publish_terms"),
    page("loeschfristen/", privacy.Erasable, "erasable"),
    page("sepa/", payments.Proposals, "proposals"),
    page("sepa-datei/<int:pk>/", downloads.SepaFile, "batch_file"),
    page("sepa-datei/<int:pk>/ruecknahme/", payments.WithdrawBatch, "withdraw_batch"),
    page("umsatz/<int:pk>/", payments.LinePage, "bank_line"),
    page("forderungsalter/", reports.Ageing, "ageing"),
    page("monat/", reports.Month, "month"),
    page("datev/<int:pk>/", downloads.DatevFile, "datev_file"),
    page("dateien/", uploads.Upload, "upload"),
    page("export/<slug:kind>/", downloads.TableFile, "export"),
    page("schreiben/<int:pk>/", downloads.DocumentFile, "document"),
    page("druckdatei/<int:pk>/", downloads.PrintBatchFile, "print_file"),
    page("preisblatt/<int:pk>/", downloads.PriceSheetFile, "price_sheet"),
]
