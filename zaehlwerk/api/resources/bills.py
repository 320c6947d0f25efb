import datetime
from typing import Any

from django.db.models import QuerySet
from ninja import Query, Router, Schema
from pydantic import Field

from zaehlwerk.api.access import Call, reads
from zaehlwerk.api.lookups import Page, Paging, one, page
from zaehlwerk.api.models import Scope
from zaehlwerk.api.resources.documents import pdf_address
from zaehlwerk.api.values import Day, Euros, Figure, Name
from zaehlwerk.billing.models import Bill
from zaehlwerk.core.vocabulary import BillKind, PriceUnit

router = Router(tags=["bills"])


class InvoiceOut(Schema):
    number: str
    kind: BillKind
    date: datetime.date
    start: datetime.date
    end: datetime.date
    kwh: int
    estimated: bool
    net: Euros
    vat: Euros
    gross: Euros
    paid: Euros
    due_date: datetime.date
    annual_kwh: int
    cancelled: bool


class BillOut(InvoiceOut):
    contract: str = Field(validation_alias="contract.number")
    file: str | None

    @staticmethod
    def resolve_due_date(bill: Bill) -> datetime.date:
        return bill.entry.payable_on or bill.entry.due_date

    @staticmethod
    def resolve_cancelled(bill: Bill) -> bool:
        return not bill.is_valid and bill.kind != BillKind.CANCELLATION

    @staticmethod
    def resolve_file(bill: Bill) -> str | None:
        return pdf_address(bill.document)


class PeriodOut(Schema):
    start: datetime.date
    end: datetime.date


class LineOut(Schema):
    """A line of a bill. A flat amount has no unit."""

    period: PeriodOut
    name: str
    price: Figure
    unit: PriceUnit | None
    kwh: int | None
    kw: Figure | None
    net: Euros
    vat_rate: Figure


class ItemisedBillOut(BillOut):
    lines: list[LineOut]

    @staticmethod
    def resolve_lines(bill: Bill) -> list[dict[str, Any]]:
        return (bill.document.content.get("bill") or {}).get("lines") or []


class BillQuery(Paging):
    contract: Name | None = None
    customer: Name | None = None
    kind: BillKind | None = None
    since: Day | None = Field(None, description="The earliest `date`.")


def _bills() -> QuerySet[Bill]:
    return Bill.objects.select_related("contract", "entry", "document")


@router.get("/bills", **reads(Scope.BILLS, Page[BillOut]))
def list_bills(request: Call, query: Query[BillQuery]) -> Any:
    return page(
        request,
        _bills().defer("document__content"),
        query,
        contract__number=query.contract,
        contract__customer__number=query.customer,
        kind=query.kind,
        date__gte=query.since,
    )


@router.get("/bills/{number}", **reads(Scope.BILLS, ItemisedBillOut, 404))
def get_bill(request: Call, number: Name) -> Any:
    return one(_bills(), number=number)
