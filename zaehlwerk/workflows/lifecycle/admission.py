"""Whether a tariff takes an order, and from which day."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import F

from zaehlwerk.contracts import market
from zaehlwerk.contracts.models import Contract, EndReason, Order, OrderKind
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY, add_months
from zaehlwerk.core.vocabulary import Commodity, Supply
from zaehlwerk.core.workdays import add_workdays, workday_from
from zaehlwerk.customers.models import Customer
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.tariffs.models import Tariff

# § 355(2) BGB
WITHDRAWAL = timedelta(days=14)
# How late a grid operator may report a supply that began without an order.
LATEST_REPORT_MONTHS = 12


def basic_tariff(commodity: str) -> Tariff:
    if tariff := Tariff.objects.filter(commodity=commodity, supply=Supply.BASIC).order_by("pk").first():
        return tariff
    raise Refusal(f"Es gibt keinen Tarif der Grundversorgung für {Commodity(commodity).label}.")


def tariff_for(order: Order) -> Tariff:
    lacking = order.tariff.needs_interruptible and not order.interruptible
    return basic_tariff(order.tariff.commodity) if lacking else order.tariff


def exceeded(tariff: Tariff, kwh: int, kw: Decimal | None) -> Iterator[str]:
    if tariff.max_kwh is not None and kwh > tariff.max_kwh:
        yield f"Der Tarif „{tariff}“ gilt bis {german.number(tariff.max_kwh)} kWh im Jahr."
    if tariff.max_kw is not None and (kw or 0) > tariff.max_kw:
        yield f"Der Tarif „{tariff}“ gilt bis {german.number(tariff.max_kw)} kW."


def unmet(
    tariff: Tariff, customer: Customer, today: date, *, by_email: bool, credit_checked: bool
) -> Iterator[str]:
    # § 36 EnWG and § 2(5) GVV allow Grund- and Ersatzversorgung no such conditions.
    if tariff.supply != Supply.SPECIAL:
        return
    if tariff.online_only and not by_email:
        yield f"Den Tarif „{tariff}“ gibt es nur mit Post per E-Mail."
    if tariff.credit_check and not credit_checked:
        yield "Bitte zuerst die Bonität prüfen und das bestätigen."
    if tariff.no_debts and customer.pk:
        contract_ids = list(customer.contracts.values_list("pk", flat=True))
        items = OpenItems(contract_ids, today)
        if owed := sum(
            claim.amount for pk in contract_ids for claim in items.claims(pk) if claim.is_overdue(today)
        ):
            yield (
                f"Den Tarif „{tariff}“ gibt es nur ohne Rückstände; "
                f"überfällig sind {german.euro(Decimal(owed))}."
            )


def hindrances(order: Order, today: date, *, credit_checked: bool) -> list[str]:
    tariff, party = tariff_for(order), order.party
    by_email = order.email_delivery or (party.pk is not None and party.takes_email_on(today))
    found = [
        *exceeded(tariff, order.expected_kwh, order.capacity_kw),
        *unmet(tariff, party, today, by_email=by_email, credit_checked=credit_checked),
    ]
    if tariff.low_voltage_only and not order.low_voltage:
        found.append(f"Den Tarif „{tariff}“ gibt es nur in Niederspannung oder Niederdruck.")
    if not order.malo_id:
        found.append("Bitte die MaLo-ID im Auftrag ergänzen.")
    if order.pk and order.declarations.filter(closed_on=None).exists():
        found.append(
            "Zu diesem Auftrag wartet ein Widerruf. Bitte zuerst unter „Kündigungen online“ erledigen."
        )
    return found


def withdrawal_until(order: Order, today: date) -> date | None:
    """Returns the last day for a Widerruf, counted from when the confirmation has arrived by post."""
    if not (order.is_ordered and order.at_a_distance) or order.party.is_business:
        return None
    supplier = Supplier.current()
    return workday_from(
        add_workdays(today, supplier.postal_days, supplier.state) + WITHDRAWAL, supplier.state
    )


def predecessor(order: Order) -> Contract | None:
    supplied = Contract.objects.filter(supply_point__malo_id=order.malo_id).exclude(
        supply_end__lt=F("supply_start")
    )
    return supplied.order_by("supply_start").last()


def earliest_start(order: Order, today: date) -> tuple[date, str]:
    """Returns the first day on which supply can start, and what stands in the way of an earlier one."""
    commodity = Commodity(order.tariff.commodity)
    if order.is_ordered:
        day = market.earliest_start(commodity, today, switch=order.kind == OrderKind.SWITCH)
        bounds = [(day, "Früher kann der Netzbetreiber die Lieferung nicht anmelden.")]
    else:
        bounds = [
            (add_months(today, -LATEST_REPORT_MONTHS), "Weiter zurück lässt sich keine Lieferung eintragen.")
        ]
    if (until := withdrawal_until(order, today)) and not order.early_start:
        bounds.append((until + DAY, "In der Widerrufsfrist liefern wir nur auf ausdrücklichen Wunsch."))
    if before := predecessor(order):
        if before.end_reason == EndReason.EXPIRY and not before.is_finished:
            bounds.append(
                (before.unbilled_from + DAY, f"Bis dahin läuft dort die Ersatzversorgung {before}.")
            )
        elif before.is_vacancy and not before.supply_end:
            bounds.append((before.unbilled_from + DAY, f"Bis dahin läuft dort der Leerstand {before}."))
        elif before.supply_end:
            bounds.append((before.supply_end + DAY, f"Bis dahin läuft dort der Vertrag {before}."))
        else:
            raise Refusal(
                f"An dieser Verbrauchsstelle läuft der Vertrag {before}. Bitte dort zuerst Umzug, "
                "Kündigung oder Tarifwechsel erfassen."
            )
    return max(bounds)


def start_for(order: Order, wished: date | None, today: date) -> date:
    earliest, reason = earliest_start(order, today)
    start = wished or max(earliest, today)
    if start < earliest:
        raise Refusal(f"Die Lieferung kann frühestens am {german.day(earliest)} beginnen. {reason}")
    if (months := order.tariff.max_lead_months) is not None and start > (
        latest := add_months(order.received_on, months)
    ):
        raise Refusal(f"In diesem Tarif muss die Lieferung spätestens am {german.day(latest)} beginnen.")
    return start
