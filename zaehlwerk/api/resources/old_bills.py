import datetime
from typing import Any

from django.urls import reverse
from ninja import Query, Router, Schema
from pydantic import Field

from zaehlwerk.api.access import Call, reads
from zaehlwerk.api.lookups import Page, Paging, one, page
from zaehlwerk.api.models import Scope
from zaehlwerk.api.resources.documents import PDF_RESPONSE, serve_archived
from zaehlwerk.api.values import Euros, Id, Name
from zaehlwerk.takeovers.models import OldBill

router = Router(tags=["bills"])


class OldBillOut(Schema):
    """A bill of the system before this one. `file` is the address of its PDF, if it came with one."""

    id: int
    contract: str = Field(validation_alias="contract.number")
    number: str
    date: datetime.date | None
    start: datetime.date
    end: datetime.date
    kwh: int
    gross: Euros
    file: str | None

    @staticmethod
    def resolve_file(bill: OldBill) -> str | None:
        return reverse("api:get_old_bill_pdf", args=[bill.pk]) if bill.file else None


class OldBillQuery(Paging):
    contract: Name | None = None
    customer: Name | None = None


@router.get("/old-bills", **reads(Scope.BILLS, Page[OldBillOut]))
def list_old_bills(request: Call, query: Query[OldBillQuery]) -> Any:
    bills = OldBill.objects.select_related("contract")
    return page(
        request, bills, query, contract__number=query.contract, contract__customer__number=query.customer
    )


@router.get(
    "/old-bills/{id}/pdf",
    summary="Get PDF of an old bill",
    openapi_extra=PDF_RESPONSE,
    **reads(Scope.BILLS, None, 404),
)
def get_old_bill_pdf(request: Call, id: Id) -> Any:
    return serve_archived(one(OldBill.objects.exclude(file=""), pk=id))
