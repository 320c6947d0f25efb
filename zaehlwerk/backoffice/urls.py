from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import URLPattern, path
from django.utils import timezone

from zaehlwerk.backoffice import (
    accounting,
    approvals,
    campaigns,
    clarifications,
    concerns,
    corrections,
    customer,
    downloads,
    dunning,
    free_letters,
    letter_wording,
    orders,
    payments,
    privacy,
    rates,
    reports,
    runs,
    search,
    tariffs,
    uploads,
    vacancies,
)
from zaehlwerk.backoffice.account.actions import ALL
from zaehlwerk.backoffice.account.page import AccountPage
from zaehlwerk.backoffice.takeover import overview, proofs
from zaehlwerk.backoffice.takeover.mapping import KeptNames, MapNames
from zaehlwerk.core.clerks.pages import Page
from zaehlwerk.workflows import arrears


def page(route: str, page_class: type[Page], name: str) -> URLPattern:
    view = page_class.as_view()

    def serve(request: HttpRequest, **kwargs: Any) -> Any:
        response = view(request, **kwargs)
        if request.method == "POST":
            # Whatever a clerk has just done may be what halts or lifts a cut.
            arrears.react(timezone.localdate(), [kwargs["pk"]] if page_class in ALL else [])
        return response

    return path(route, admin.site.admin_view(serve), name=name)


app_name = "backoffice"
urlpatterns = [
    page("konto/<int:pk>/", AccountPage, "account"),
    *(page(f"konto/<int:pk>/{action.slug}/", action, f"account_{action.slug}") for action in ALL),
    page("kunde/<int:pk>/", customer.CustomerPage, "customer"),
    page("kunde/<int:pk>/auskunft/", customer.DisclosePerson, "disclose_person"),
    page("kunde/<int:pk>/loeschung/", customer.ErasePerson, "erase_person"),
    page("leerstand/", vacancies.Vacancies, "vacancies"),
    page("serienbrief/<slug:token>/", free_letters.SeriesLetter, "series_letter"),
    page("brieftexte/", letter_wording.Wordings, "wordings"),
    page("brieftexte/<slug:kind>/", letter_wording.EditWording, "wording"),
    page("ablage/<int:pk>/", downloads.FiledFile, "filed"),
    page("suche/", search.Search, "search"),
    page("klaerfall/<int:pk>/", clarifications.ClarificationPage, "clarification"),
    page("klaerfall/<int:pk>/zuweisen/", clarifications.Assign, "assign_one"),
    page("klaerfaelle/zuweisen/", clarifications.Assign, "assign"),
    page("lauf/", runs.StartRun, "start_run"),
    page("lauf/<int:pk>/", runs.RunPage, "run"),
    page("berichte/", reports.Reports, "reports"),
    page("bericht/<int:pk>/", reports.ReportPage, "report"),
    page("saetze/", rates.YearRates, "year_rates"),
    page("preisrechner/", tariffs.Calculator, "calculator"),
    page("neue-preise/<int:pk>/", tariffs.CopyVersion, "copy_version"),
    page("bestaetigung/<int:pk>/", approvals.ApprovalPage, "approval"),
    page("mahnfall/<int:pk>/", dunning.CasePage, "case"),
    page("mahnlauf/", dunning.Preview, "dunning_preview"),
    page("inkasso/", dunning.AgencyFile, "agency_file"),
    page("auftrag/<int:pk>/", orders.OrderPage, "order"),
    page("anliegen/<int:pk>/", concerns.ConcernPage, "concern"),
    page("korrektur/", corrections.ProposeCorrection, "propose_correction"),
    page("korrektur/<int:pk>/", corrections.CorrectionPage, "correction"),
    page("preisaenderung/<int:pk>/", campaigns.PublishPrices, "publish_prices"),
    page("bedingungen/<int:pk>/", campaigns.PublishTerms, "publish_terms"),
    page("loeschfristen/", privacy.Erasable, "erasable"),
    page("sepa/", payments.Proposals, "proposals"),
    page("sepa-datei/<int:pk>/", downloads.SepaFile, "batch_file"),
    page("sepa-datei/<int:pk>/ruecknahme/", payments.WithdrawBatch, "withdraw_batch"),
    page("umsatz/<int:pk>/", payments.LinePage, "bank_line"),
    page("forderungsalter/", accounting.Ageing, "ageing"),
    page("monat/", accounting.Month, "month"),
    page("datev/<int:pk>/", downloads.DatevFile, "datev_file"),
    page("dateien/", uploads.Upload, "upload"),
    page("dateien/<slug:token>/zuordnen/", MapNames, "map_names"),
    page("dateien/<slug:token>/fehler/", uploads.BadRowsFile, "bad_rows"),
    page("vorlage/<slug:kind>/", uploads.TemplateFile, "template"),
    page("uebernahme/", overview.Overview, "takeover"),
    page("uebernahme/<int:pk>/ruecknahme/", overview.TakeBack, "take_back"),
    page("uebernahme/zuordnungen/", KeptNames, "kept_names"),
    page("uebernahme/abstimmung/", proofs.Reconcile, "reconcile"),
    page("uebernahme/parallellauf/", proofs.Compare, "compare"),
    page("bereit/", overview.Readiness, "readiness"),
    page("bestandteil/<int:pk>/", tariffs.AddComponent, "price_component"),
    page("alte-rechnung/<int:pk>/", downloads.OldBillFile, "old_bill"),
    page("export/<slug:kind>/", downloads.TableFile, "export"),
    page("schreiben/<int:pk>/", downloads.DocumentFile, "document"),
    page("druckdatei/<int:pk>/", downloads.PrintBatchFile, "print_file"),
    page("preisblatt/<int:pk>/", downloads.PriceSheetFile, "price_sheet"),
]
