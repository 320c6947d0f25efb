"""Receiving, accepting and declining an order."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from zaehlwerk.billing import plausibility
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Concern, ConcernKind, Contract, EndReason, Order, OrderKind
from zaehlwerk.contracts.models.order import GasUse
from zaehlwerk.contracts.notice import LONGEST_SUBSTITUTE_SUPPLY_MONTHS
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.numbering import unused_number
from zaehlwerk.core.period import DAY, months_from
from zaehlwerk.core.vocabulary import Commodity, ReadingKind, RegisterName, Weighting
from zaehlwerk.customers.models import SMALL_BUSINESS_KWH, Consent, Customer, Purpose, SupplyPoint
from zaehlwerk.metering.last_states import main_meter
from zaehlwerk.metering.models import Meter, Reading, Register
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.workflows.bank_details import new_mandate
from zaehlwerk.workflows.letter_contents import OrderDeclined, OrderReceipt
from zaehlwerk.workflows.lifecycle import admission, bonuses, confirmation
from zaehlwerk.workflows.lifecycle.ending import end_supply
from zaehlwerk.workflows.lifecycle.terminations import confirm_end
from zaehlwerk.workflows.people import parties

ADDRESS = ("street", "house_number", "postcode", "city")


def acknowledge(order: Order, today: date) -> None:
    """Confirms that an order has arrived (§ 312i(1) BGB). That is no acceptance."""
    if order.is_ordered:
        content = OrderReceipt(
            tariff=order.tariff.name, received_on=order.received_on, wished_start=order.wished_start
        )
        content.issue_for_order("Ihr Auftrag ist eingegangen", order, today)


def _open(order_id: int) -> Order:
    order = Order.objects.select_for_update().get(pk=order_id)
    if not order.is_open:
        raise Refusal("Über diesen Auftrag ist schon entschieden.")
    return order


@transaction.atomic
def decline(order_id: int, reason: str, today: date) -> None:
    order = _open(order_id)
    order.declined_on = today
    order.save()
    content = OrderDeclined(tariff=order.tariff.name, reason=reason)
    content.issue_for_order("Ihr Auftrag", order, today)


@transaction.atomic
def accept(
    order_id: int,
    today: date,
    start: date | None = None,
    *,
    credit_checked: bool = False,
    known: Customer | None = None,
) -> Contract:
    """Accepts an order. `known` is the stored customer that a clerk has recognised in it."""
    order = _open(order_id)
    if known or order.customer:
        order.customer = parties.stored(known or order.party, today)
    if known and order.email_delivery and order.email.lower() != known.email.lower():
        raise Refusal(
            f"Der Auftrag nennt eine andere E-Mail-Adresse als {known}. Bitte zuerst eine berichtigen."
        )
    if found := admission.hindrances(order, today, credit_checked=credit_checked):
        raise Refusal("\n".join(found))
    contract = open_contract(order, admission.start_for(order, start or order.wished_start, today), today)
    if order.is_ordered:
        bonuses.promise(contract, contract.tariff, contract.supply_start)
    if order.previous_supplier and order.power_of_attorney:
        text = (
            f"Mit Vollmacht bei {order.previous_supplier} zum {german.day(contract.supply_start - DAY)} "
            "kündigen."
        )
        Concern.objects.create(
            contract=contract, kind=ConcernKind.SWITCH, opened_on=today, due_on=today, text=text
        )
    confirmation.confirm(contract, order, today)
    return contract


def open_contract(order: Order, start: date, today: date, until: date | None = None) -> Contract:
    tariff, before = admission.tariff_for(order), admission.predecessor(order)
    if before and before.end_reason == EndReason.EXPIRY and start <= (before.supply_end or start - DAY):
        # § 38(4) EnWG: Ersatzversorgung ends as soon as there is a contract.
        end_supply(Contract.objects.locked(before.pk), start - DAY, EndReason.EXPIRY, today, today)
    elif before and before.is_vacancy and not before.supply_end:
        vacancy = Contract.objects.locked(before.pk)
        end_supply(vacancy, start - DAY, EndReason.RELET, today, today)
        confirm_end(vacancy, today, has_reading=order.reading is not None)
    customer, point = _customer(order, today), _point(order, tariff)
    _meter(order, point, start, today)
    contract = Contract(
        number=unused_number(Contract, "V", today.year),
        customer=customer,
        supply_point=point,
        tariff=tariff,
        household=not customer.is_business or order.expected_kwh <= SMALL_BUSINESS_KWH,
        signed_on=today if order.is_ordered else start,
        supply_start=start,
        supply_end=until,
        next_cutoff=date(start.year, 12, 31) if tariff.calendar_year else months_from(start, 12).end,
        weighting=Weighting.LINEAR if order.gas_use == GasUse.COOKING else "",
        expected_kwh=order.expected_kwh,
        priced_at=confirmation.price_day(tariff, start, today),
        informed_on=max(start, today),
        withdrawal_until=admission.withdrawal_until(order, today),
    )
    if order.kind == OrderKind.SUBSTITUTE:
        contract.supply_end = months_from(start, LONGEST_SUBSTITUTE_SUPPLY_MONTHS).end
        contract.end_reason = EndReason.EXPIRY
    contract.full_clean()
    contract.save()
    opening = Reading.objects.filter(
        register__meter__supply_point=point, date=start, kind=ReadingKind.MOVE_IN
    )
    plausibility.refer_to_clerk(plausibility.doubts(list(opening)), today)
    if order.iban:
        new_mandate(contract, order.iban, order.holder, min(order.received_on, today))
    order.contract, order.customer = contract, customer
    order.save()
    record(
        contract, today, f"{order.get_kind_display()}: Lieferung ab {german.day(start)} im Tarif {tariff}."
    )
    return Contract.objects.locked(contract.pk)


def _customer(order: Order, today: date) -> Customer:
    customer = order.party
    if order.billing_street:
        vars(customer).update(order.billing_address, country="")
    customer.number = customer.number or unused_number(Customer, "K", today.year)
    customer.save()
    for purpose in Purpose:
        if (
            getattr(order, purpose)
            and not customer.consents.filter(purpose=purpose, revoked_on=None).exists()
        ):
            Consent.objects.create(customer=customer, purpose=purpose, given_on=min(order.received_on, today))
    return customer


def _point(order: Order, tariff: Tariff) -> SupplyPoint:
    point = SupplyPoint.objects.filter(malo_id=order.malo_id).first()
    if point and point.postcode not in (order.postcode, SupplyPoint.ERASED_POSTCODE):
        raise Refusal(f"Die MaLo-ID {point.malo_id} gehört zu {point.address}. Bitte den Auftrag prüfen.")
    point = point or SupplyPoint(malo_id=order.malo_id, commodity=tariff.commodity)
    gas = ("state_number", "calorific_district") if tariff.commodity == Commodity.GAS else ()
    for name in (*ADDRESS, "flat", "grid_operator", "capacity_kw", *gas):
        if value := getattr(order, name):
            setattr(point, name, value)
    point.full_clean()
    point.save()
    return point


def _meter(order: Order, point: SupplyPoint, start: date, today: date) -> None:
    meter = point.meters.filter(removed_on=None, number=order.meter_number).first() or main_meter(point.pk)
    if meter and meter.number != order.meter_number:
        raise Refusal(
            f"An dieser Verbrauchsstelle hängt Zähler {meter}. "
            "Bitte die Nummer prüfen oder den Wechsel erfassen."
        )
    if meter is None:
        earlier = point.meters.order_by("removed_on").last()
        meter = Meter(
            number=order.meter_number,
            supply_point=point,
            kind=order.meter_kind,
            installed_on=earlier and earlier.removed_on,
        )
        meter.full_clean()
        meter.save()
        for name in (RegisterName.HIGH, RegisterName.LOW) if order.two_registers else (RegisterName.SINGLE,):
            Register.objects.create(meter=meter, name=name)
    note_readings(meter, [order.reading, order.low_reading], start, ReadingKind.MOVE_IN)


def readings_of(meter: Meter, values: list[Decimal | None], day: date, kind: ReadingKind) -> list[Reading]:
    """Returns a meter's readings of one day, unsaved. `values` follow the registers: ET, or HT and NT."""
    return [
        Reading(register=register, date=day, value=value, kind=kind)
        for register, value in zip(meter.registers.all(), values, strict=False)
        if value is not None
    ]


def note_readings(meter: Meter, values: list[Decimal | None], day: date, kind: ReadingKind) -> None:
    for reading in readings_of(meter, values, day, kind):
        reading.full_clean()
        reading.save()
