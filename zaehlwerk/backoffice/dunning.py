from collections import Counter
from typing import Any

from django.http import HttpRequest

from zaehlwerk.backoffice.account.actions import CASE_GROUPS
from zaehlwerk.backoffice.account.page import ContractPage
from zaehlwerk.core.clerks.downloads import pdf_response, workbook_response
from zaehlwerk.core.clerks.pages import Page
from zaehlwerk.core.period import DAY
from zaehlwerk.documents.archive import render
from zaehlwerk.dunning import collection, record, run

SHOWN = 300


class CasePage(ContractPage):
    template_name = "backoffice/case.html"
    permission_required = "dunning.view_case"
    groups = CASE_GROUPS

    def get_title(self) -> str:
        return f"Mahnwesen {self.contract}: {self.contract.customer.full_name}"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "pdf" in request.GET:
            letter = record.as_letter(self.contract, self.today)
            return pdf_response(render(letter), letter.download_name)
        under_way = record.order_under_way(self.contract, self.today)
        return super().get(request, under_way=under_way, **record.case_overview(self.contract, self.today))


class Preview(Page):
    title = "Der Mahnlauf von morgen"
    permission_required = "dunning.view_case"
    template_name = "backoffice/dunning_preview.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        rows = sorted(run.preview(self.today + DAY), key=lambda row: -row[1].arrears)
        counts = Counter(decision.step.label for _, decision in rows)
        return super().get_context_data(
            rows=rows[:SHOWN], counts=dict(counts), more=len(rows) > SHOWN, **kwargs
        )


class AgencyFile(Page):
    permission_required = "dunning.change_case"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return workbook_response("Inkasso", collection.HEADERS, collection.handed_over_rows(self.today))
