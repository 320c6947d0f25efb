import datetime
from collections.abc import Iterator
from typing import Any, Literal

from django.http import HttpResponse
from django.utils import timezone
from ninja import Router, Schema
from pydantic import StrictBool, StrictInt

from zaehlwerk.api.access import Call, reads, writes
from zaehlwerk.api.errors import invalid
from zaehlwerk.api.idempotency import KEY_HEADER, once
from zaehlwerk.api.lookups import named, one
from zaehlwerk.api.models import Scope, Token
from zaehlwerk.api.values import Day, EurosIn, Id, Input, Kilowatts, MeterState, Name, StateNumber, Text, like
from zaehlwerk.contracts.models import Order, OrderKind
from zaehlwerk.contracts.models.contract import MAX_ANNUAL_KWH
from zaehlwerk.contracts.models.order import GasUse
from zaehlwerk.core.vocabulary import MeterKind
from zaehlwerk.customers.models import Customer, Salutation
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.workflows.lifecycle import orders

router = Router(tags=["orders"])

_PERSON = ("salutation", "first_name", "name", "born_on", "register_entry", "email", "phone")
_EXAMPLE: Any = {
    "kind": "switch", "tariff": "strom-basis", "salutation": "Frau", "first_name": "Erika",
    "name": "Beispiel", "street": "Lindenweg", "house_number": "1", "postcode": "09999",
    "city": "Musterstadt", "meter": "1ABC0012345678", "expected_kwh": 2500,
}  # fmt: skip


class OrderIn(Input, json_schema_extra={"examples": [_EXAMPLE]}):
    """Names a known `customer` or describes a new one. `street` to `city` are the Verbrauchsstelle."""

    kind: OrderKind
    tariff: Name
    wished_start: Day | None = like(Order, "wished_start")
    at_a_distance: StrictBool = like(Order, "at_a_distance")
    early_start: StrictBool = like(Order, "early_start")

    customer: Name | None = None
    salutation: Salutation | None = like(Order, "salutation")
    first_name: Text | None = like(Order, "first_name")
    name: Text | None = like(Order, "name")
    born_on: datetime.date | None = like(Order, "born_on")
    register_entry: Text | None = like(Order, "register_entry")
    email: Text | None = like(Order, "email")
    phone: Text | None = like(Order, "phone")
    billing_street: Text | None = like(Order, "billing_street")
    billing_house_number: Text | None = like(Order, "billing_house_number")
    billing_postcode: Text | None = like(Order, "billing_postcode")
    billing_city: Text | None = like(Order, "billing_city")

    street: Text = like(Order, "street")
    house_number: Text = like(Order, "house_number")
    flat: Text | None = like(Order, "flat")
    postcode: Text = like(Order, "postcode")
    city: Text = like(Order, "city")
    malo_id: Text | None = like(Order, "malo_id")
    low_voltage: StrictBool = like(Order, "low_voltage")
    interruptible: StrictBool = like(Order, "interruptible")
    gas_use: GasUse | None = like(Order, "gas_use")
    capacity_kw: Kilowatts | None = like(Order, "capacity_kw")
    state_number: StateNumber | None = like(Order, "state_number")
    calorific_district: Text | None = like(Order, "calorific_district")

    meter: Name = like(Order, "meter_number")
    meter_kind: MeterKind = MeterKind.CONVENTIONAL
    two_registers: StrictBool = like(Order, "two_registers")
    reading: MeterState | None = like(Order, "reading")
    low_reading: MeterState | None = like(Order, "low_reading")
    expected_kwh: StrictInt = like(Order, "expected_kwh", ge=0, le=MAX_ANNUAL_KWH)
    wished_installment: EurosIn | None = like(Order, "wished_installment")

    previous_supplier: Text | None = like(Order, "previous_supplier")
    power_of_attorney: StrictBool = like(Order, "power_of_attorney")
    # With room for the spaces between its groups.
    iban: Text | None = like(Order, "iban", max_length=68)
    holder: Text | None = like(Order, "holder")
    email_delivery: StrictBool = like(Order, "email_delivery")
    advertising_email: StrictBool = like(Order, "advertising_email")
    advertising_phone: StrictBool = like(Order, "advertising_phone")
    advertising_post: StrictBool = like(Order, "advertising_post")


class OrderOut(Schema):
    id: int
    status: Literal["open", "accepted", "declined"]
    received_on: datetime.date
    contract: str | None
    supply_start: datetime.date | None


def _shown(order: Order) -> OrderOut:
    contract = order.contract
    return OrderOut(
        id=order.pk,
        status="accepted" if contract else "declined" if order.declined_on else "open",
        received_on=order.received_on,
        contract=contract.number if contract else None,
        supply_start=contract.supply_start if contract else None,
    )


def _unusable(body: OrderIn) -> Iterator[tuple[str, str]]:
    """Yields the fields that accepting the order would silently ignore, each with a message."""
    for name in _PERSON:
        if body.customer and getattr(body, name):
            yield name, "Bei einem bekannten Kunden bleibt dieses Feld leer."
    if body.low_reading is not None and not body.two_registers:
        yield "low_reading", "Einen Stand NT gibt es nur mit two_registers."


def _receive(body: OrderIn, token: Token, today: datetime.date) -> OrderOut:
    if faults := list(_unusable(body)):
        raise invalid(faults)
    tariff = named("tariff", Tariff.objects.all(), code=body.tariff)
    if not tariff.is_offered:
        raise invalid([("tariff", "Dieser Tarif wird nicht mehr angeboten.")])
    known = (
        named("customer", Customer.objects.filter(erasure=None), number=body.customer)
        if body.customer
        else None
    )
    order = Order(
        tariff=tariff,
        customer=known and (known.merged_into or known),
        meter_number=body.meter,
        received_on=today,
        **body.model_dump(exclude_none=True, exclude={"tariff", "customer", "meter"}),
    )
    order.full_clean()
    token.save_in_its_name(order)
    orders.acknowledge(order, today)
    return _shown(order)


@router.post("/orders", **writes(Scope.ORDERS, OrderOut, "A clerk then accepts or declines it."))
def post_order(request: Call, response: HttpResponse, body: OrderIn, key: str = KEY_HEADER) -> Any:
    return once(request, response, key, body, lambda: _receive(body, request.auth, timezone.localdate()))


@router.get("/orders/{id}", **reads(Scope.ORDERS, OrderOut, 404))
def get_order(request: Call, id: Id) -> Any:
    return _shown(one(Order.objects.select_related("contract"), pk=id))
