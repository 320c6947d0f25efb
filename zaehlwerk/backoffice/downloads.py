"""Files that clerks fetch."""

from typing import Any

from django.http import FileResponse, Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone

from zaehlwerk.core.clerks.downloads import attachment, pdf_response, workbook_response
from zaehlwerk.core.clerks.pages import Page
from zaehlwerk.core.errors import Refusal
from zaehlwerk.documents.archive import print_document, read_archived, read_xml
from zaehlwerk.documents.models import Document, FiledDocument, LetterKind, PrintFile
from zaehlwerk.imports.kinds import KINDS
from zaehlwerk.ledger.models import ClosedMonth
from zaehlwerk.payments.models import Batch
from zaehlwerk.reports import exports
from zaehlwerk.reports.price_sheets import price_sheet_pdf
from zaehlwerk.takeovers.models import OldBill
from zaehlwerk.tariffs.models import TariffVersion


class DocumentFile(Page):
    permission_required = "documents.view_document"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        document = get_object_or_404(Document, pk=kwargs["pk"])
        if LetterKind(document.kind).is_secret:
            raise Refusal(
                "Der Code in diesem Schreiben öffnet das Portal des Kunden. Es geht nur in den Druck."
            )
        if not document.file:
            print_document(document)
            document.refresh_from_db()
        if request.GET.get("format") == "xml":
            name, xml = read_xml(document)
            return attachment(xml, name, "application/xml")
        return pdf_response(read_archived(document), document.download_name)


class OldBillFile(Page):
    permission_required = "takeovers.view_oldbill"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        bill = get_object_or_404(OldBill.objects.exclude(file=""), pk=kwargs["pk"])
        return pdf_response(read_archived(bill), bill.download_name)


class FiledFile(Page):
    permission_required = "documents.view_fileddocument"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        filed = get_object_or_404(FiledDocument, pk=kwargs["pk"])
        # It came from outside, so no browser may show it as a page of ours.
        return attachment(read_archived(filed), filed.download_name, "application/octet-stream")


class PrintBatchFile(Page):
    permission_required = "documents.change_printbatch"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return _fetched(get_object_or_404(PrintFile, pk=kwargs["pk"]))


class SepaFile(Page):
    permission_required = "payments.add_batch"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return _fetched(get_object_or_404(Batch, pk=kwargs["pk"], withdrawn_on=None))


def _fetched(row: PrintFile | Batch) -> FileResponse:
    if not row.file:
        raise Refusal("Diese Datei ist nach Ablauf der Aufbewahrungsfrist gelöscht worden.")
    response = FileResponse(row.file.open(), as_attachment=True)
    type(row).objects.filter(pk=row.pk, downloaded_at=None).update(downloaded_at=timezone.now())
    return response


class DatevFile(Page):
    permission_required = "ledger.view_closedmonth"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return FileResponse(get_object_or_404(ClosedMonth, pk=kwargs["pk"]).file.open(), as_attachment=True)


class PriceSheetFile(Page):
    permission_required = "tariffs.view_tariffversion"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        version = get_object_or_404(TariffVersion, pk=kwargs["pk"])
        name = f"Preisblatt_{version.tariff.code}_{version.valid_from}.pdf"
        return pdf_response(price_sheet_pdf(version, self.today), name)


class TableFile(Page):
    def get_permission_required(self) -> list[str]:
        if self.kwargs["kind"] not in exports.SOURCES:
            raise Http404
        return [KINDS[self.kwargs["kind"]].permission.replace(".add_", ".view_")]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        kind = KINDS[kwargs["kind"]]
        assert kind.table
        table = kind.table(self.today)
        headers = [column.column_name for column in table.columns]
        return workbook_response(kind.label, headers, exports.rows(kwargs["kind"], table))
