"""Ordering a report, and reading it."""

from contextlib import suppress
from datetime import date
from typing import Any

from django import forms as django_forms
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from zaehlwerk.backoffice import kept_files
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.downloads import attachment, pdf_response, workbook_response
from zaehlwerk.core.clerks.pages import FormPage, Page
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import LATEST
from zaehlwerk.operations.background import tasks
from zaehlwerk.operations.nightly.runner import PATIENCE
from zaehlwerk.reports import accrual
from zaehlwerk.reports.tables import shown
from zaehlwerk.reports.takeover.protocol import protocol_pdf
from zaehlwerk.workflows.models import YEARLY_REPORTS, Report, ReportKind

FIRST_YEAR = 2000
LISTED = 50
# Of one table. Its Excel file has them all.
SHOWN_ROWS = 1000


class ReportForm(forms.Form):
    kind = forms.Choice(
        "Bericht",
        YEARLY_REPORTS,
        widget=django_forms.RadioSelect,
    )
    year = forms.Count("Jahr", LATEST.year, min_value=FIRST_YEAR)


class Reports(FormPage):
    title, submit = "Berichte", "Erstellen"
    permission_required = "workflows.view_report"
    template_name = "backoffice/reports.html"
    form_class = ReportForm

    def get_initial(self) -> dict[str, Any]:
        return {"kind": ReportKind.SALES, "year": self.today.year}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            reports=Report.objects.defer("tables").select_related("ordered_by")[:LISTED], **kwargs
        )

    def process(self, form: ReportForm) -> HttpResponseBase:
        if form.year > self.today.year:
            raise Refusal("Dieses Jahr hat noch nicht begonnen.")
        return redirect("backoffice:report", tasks.order(form.kind, date(form.year, 12, 31), self.clerk).pk)


class ReportPage(Page):
    permission_required = "workflows.view_report"
    template_name = "backoffice/report.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        report = get_object_or_404(Report, pk=kwargs["pk"])
        self.title, tables = str(report), tasks.tables_of(report)
        if "xlsx" in request.GET:
            table = {str(n): each for n, each in enumerate(tables)}.get(request.GET["xlsx"])
            if table is None:
                raise Http404
            return workbook_response(table.title, [title for title, _ in table.columns], table.typed_rows())
        postings = next((each for each in tables if each.title == accrual.POSTINGS), None)
        if postings and (which := request.GET.get("datev")) in ("Abgrenzung", "Aufloesung"):
            batch = accrual.as_datev(
                postings, report.day, timezone.localtime(), is_reversal=which == "Aufloesung"
            )
            return attachment(batch, f"EXTF_{which}_{report.day.year}.csv", "text/csv")
        has_protocol = bool(tables) and report.kind in (ReportKind.RECONCILE, ReportKind.COMPARE)
        if has_protocol and report.finished_at and "pdf" in request.GET:
            pdf = protocol_pdf(
                report.get_kind_display(),
                tables,
                timezone.localtime(report.finished_at),
                str(report.ordered_by),
            )
            return pdf_response(pdf, f"Protokoll {report}.pdf")
        return super().get(
            request,
            report=report,
            tables=[shown(table, SHOWN_ROWS) for table in tables],
            has_protocol=has_protocol,
            has_postings=postings is not None,
            kept=self._kept_file(report),
            stalled=report.moved_at < timezone.now() - PATIENCE,
        )

    def _kept_file(self, report: Report) -> kept_files.KeptFile | None:
        """Returns the file that the report is about, to the clerk who has uploaded it."""
        if report.kind in (ReportKind.PREVIEW, ReportKind.RECONCILE, ReportKind.COMPARE) and report.arguments:
            with suppress(Refusal):
                return kept_files.find(self.request, report.arguments[-1])
        return None
