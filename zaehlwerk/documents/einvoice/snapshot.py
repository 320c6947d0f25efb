"""The parts of a bill's or a Storno's frozen content that an e-invoice is made of."""

from datetime import date
from decimal import Decimal
from typing import Any

from msgspec import Struct, convert

from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import PriceUnit
from zaehlwerk.documents.einvoice.parties import Buyer


class Seller(Struct):
    name: str
    street: str
    postcode: str
    city: str
    register_court: str
    register_number: str
    vat_id: str
    email: str
    phone: str
    iban: str
    creditor_id: str


class YearShare(Struct):
    days: int
    of: int


class Line(Struct):
    period: Period
    name: str
    price: Decimal
    net: Decimal
    vat_rate: Decimal
    unit: PriceUnit | None
    kwh: int | None
    kw: Decimal | None
    shares: list[YearShare]


class Tax(Struct):
    rate: Decimal
    net: Decimal
    vat: Decimal


class State(Struct):
    value: Decimal
    source: str


class Segment(Struct):
    period: Period
    meter: str
    register: str
    opening: State
    closing: State
    kwh: int


class Quantity(Struct):
    segments: list[Segment]


class Figures(Struct):
    lines: list[Line]
    taxes: list[Tax]
    net: Decimal
    vat: Decimal
    gross: Decimal
    paid: Decimal
    paid_taxes: list[Tax]
    quantity: Quantity | None = None


class Due(Struct):
    day: date
    amount: Decimal


class Settlement(Struct):
    total: Decimal
    due_date: date
    due_with_bill: Decimal
    overdue: Decimal
    set_off: Due | None
    refund_by: date | None
    is_carried: bool


class Debit(Struct):
    reference: str


class Plan(Struct):
    amount: Decimal
    first_due: date
    dues: list[Due]


class Earlier(Struct):
    number: str
    date: date


class Location(Struct):
    malo_id: str


class Snapshot(Struct):
    number: str
    account: str
    customer_number: str
    commodity: str
    supplier: Seller
    buyer: Buyer
    supply_point: Location
    period: Period
    bill: Figures
    """On a Storno, those of the cancelled bill."""
    cancelled: Earlier | None = None
    reason: str = ""
    replaces: Earlier | None = None
    settlement: Settlement | None = None
    debit: Debit | None = None
    plan: Plan | None = None
    sources: dict[str, str] = {}


def snapshot_of(content: dict[str, Any]) -> Snapshot:
    return convert(content, Snapshot)
