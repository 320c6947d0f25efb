import datetime
import logging
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from ninja import Query, Router, Schema
from pydantic import Field

from zaehlwerk.api.access import Call, reads
from zaehlwerk.api.errors import ApiError, Code
from zaehlwerk.api.lookups import Page, Paging, one, page
from zaehlwerk.api.models import Scope
from zaehlwerk.api.values import Day, Id, Name
from zaehlwerk.core.clerks.downloads import pdf_response
from zaehlwerk.documents.archive import DamagedFileError, read_archived
from zaehlwerk.documents.models import Channel, Document, LetterKind
from zaehlwerk.takeovers.models import OldBill

logger = logging.getLogger(__name__)
router = Router(tags=["documents"])


def pdf_address(document: Document) -> str | None:
    return reverse("api:get_pdf", args=[document.pk]) if document.file else None


class LetterOut(Schema):
    """A letter. `file` is the address of the PDF, once that is printed."""

    kind: LetterKind
    date: datetime.date
    sent: datetime.date | None
    file: str | None
    channel: Channel | None


class DocumentOut(LetterOut):
    id: int
    contract: str | None
    order: int | None = Field(validation_alias="order_id")
    title: str
    sha256: str | None

    @staticmethod
    def resolve_sent(document: Document) -> datetime.date | None:
        return document.sent_on

    @staticmethod
    def resolve_file(document: Document) -> str | None:
        return pdf_address(document)

    @staticmethod
    def resolve_channel(document: Document) -> str | None:
        return document.channel or None

    @staticmethod
    def resolve_contract(document: Document) -> str | None:
        return document.contract.number if document.contract else None

    @staticmethod
    def resolve_sha256(document: Document) -> str | None:
        return document.sha256 or None


class DocumentQuery(Paging):
    contract: Name | None = None
    customer: Name | None = None
    order: Id | None = None
    kind: LetterKind | None = None
    since: Day | None = Field(None, description="The earliest `date`.")


def _documents() -> QuerySet[Document]:
    return (
        Document.objects.without_secrets()
        .filter(withdrawn_on=None)
        .select_related("contract")
        .defer("content")
    )


@router.get("/documents", **reads(Scope.DOCUMENTS, Page[DocumentOut]))
def list_documents(request: Call, query: Query[DocumentQuery]) -> Any:
    return page(
        request,
        _documents(),
        query,
        contract__number=query.contract,
        contract__customer__number=query.customer,
        order=query.order,
        kind=query.kind,
        date__gte=query.since,
    )


@router.get("/documents/{id}", **reads(Scope.DOCUMENTS, DocumentOut, 404))
def get_document(request: Call, id: Id) -> Any:
    return one(_documents(), pk=id)


_PDF = {"content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}}}
PDF_RESPONSE = {"responses": {200: _PDF}}


@router.get(
    "/documents/{id}/pdf",
    summary="Get PDF",
    openapi_extra=PDF_RESPONSE,
    **reads(Scope.DOCUMENTS, None, 404, 409, 410),
)
def get_pdf(request: Call, id: Id) -> Any:
    document = one(_documents(), pk=id)
    if document.content.get("erased"):
        raise ApiError(Code.ERASED, "Dieses Schreiben ist gelöscht.")
    if not document.file:
        raise ApiError(Code.CONFLICT, "Dieses Schreiben wird erst im nächsten Nachtlauf gedruckt.")
    return serve_archived(document)


def serve_archived(row: Document | OldBill) -> Any:
    try:
        return pdf_response(read_archived(row), row.download_name)
    except DamagedFileError as error:
        logger.exception("%s %s cannot be served", type(row).__name__, row.pk)
        raise ApiError(Code.INTERNAL, str(error)) from error
