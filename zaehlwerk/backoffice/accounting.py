from datetime import date
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.accounting import ageing, chart, closing
from zaehlwerk.accounting.journal import Journal
from zaehlwerk.core import german
from zaehlwerk.core.clerks.downloads import workbook_response
from zaehlwerk.core.clerks.forms import Form
from zaehlwerk.core.clerks.pages import FormPage, Page
from zaehlwerk.core.period import EARLIEST, LATEST, Period, add_months, months_from
from zaehlwerk.ledger.models import ClosedMonth

UNBILLED_LISTED = 10


class Ageing(Page):
    title = "Forderungen nach Alter"
    permission_required = "ledger.view_entry"
    template_name = "backoffice/ageing.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        rows, headers = ageing.ageing(self.today), ageing.headers(self.today)
        if "xlsx" in request.GET:
            return workbook_response(self.title, headers, rows)
        return super().get(request, headers=headers, rows=rows, today=self.today)


class Month(FormPage):
    permission_required = "ledger.view_closedmonth"
    permission_to_post = "ledger.add_closedmonth"
    template_name = "backoffice/month.html"

    @cached_property
    def first_day(self) -> date:
        if "monat" not in self.request.GET:
            return closing.next_month() or self.today.replace(day=1)
        try:
            return min(
                max(date.fromisoformat(f"{self.request.GET['monat']}-01"), EARLIEST), LATEST.replace(day=1)
            )
        except ValueError:
            raise Http404 from None

    @property
    def month(self) -> Period:
        return months_from(self.first_day, 1)

    def get_title(self) -> str:
        return f"Monatsabschluss {german.month(self.first_day)}"

    def back_url(self) -> str:
        return f"{reverse('backoffice:month')}?monat={self.first_day:%Y-%m}"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        journal, closed = Journal(self.month), ClosedMonth.objects.filter(month=self.first_day).first()
        if closed is None and self.month.end < self.today:
            unbilled = closing.unbilled(self.month).order_by("next_cutoff", "pk")
            kwargs |= {"warnings": closing.warnings(self.month), "unbilled": unbilled[:UNBILLED_LISTED]}
        return super().get_context_data(
            journal=journal,
            vat=sum(line.vat for line in journal.vat_summary),
            closed=closed,
            account_problems=[] if closed else chart.length_problems(),
            previous=add_months(self.first_day, -1),
            next=add_months(self.first_day, 1),
            **kwargs,
        )

    def process(self, form: Form) -> str:
        closed = closing.close_month(self.first_day, timezone.localtime())
        for warning in closing.warnings(self.month):
            messages.warning(self.request, warning)
        return f"Der {closed} ist abgeschlossen."
