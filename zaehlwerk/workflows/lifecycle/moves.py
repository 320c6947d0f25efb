"""Umzug: the old home, the new one, and whoever moves in after."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models import F, Q

from zaehlwerk.campaigns.models import BindingState
from zaehlwerk.contracts import market
from zaehlwerk.contracts.models import Contract, ContractQuerySet, EndReason, Order, OrderKind
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY, months_from
from zaehlwerk.core.vocabulary import Commodity, ReadingKind, Supply, Term
from zaehlwerk.customers.models import Customer
from zaehlwerk.documents import letters
from zaehlwerk.metering.last_states import main_meter
from zaehlwerk.tariffs.models.rules import MoveRule
from zaehlwerk.workflows.lifecycle import admission, confirmation, orders, tariff_changes
from zaehlwerk.workflows.lifecycle.ending import end_supply
from zaehlwerk.workflows.lifecycle.terminations import confirm_end
from zaehlwerk.workflows.people import parties

# § 41b(5) EnWG
TIME_TO_OFFER = timedelta(weeks=2)
# An empty flat is expected to use a tenth of what its last tenant did.
VACANCY_DIVISOR = 10


class Reach(Term):
    NONE = "none", "Wir können dort nicht liefern"
    SAME_GRID = "same_grid", "Im selben Netzgebiet"
    OTHER_GRID = "other_grid", "In einem anderen Netzgebiet, das wir beliefern"


@dataclass(frozen=True, slots=True)
class Move:
    received_on: date
    last_day: date
    address: dict[str, str] = field(default_factory=dict)
    readings: list[Decimal | None] = field(default_factory=list)
    waive_notice: bool = False
    reach: Reach = Reach.NONE
    wants_to_stay: bool = False
    new_home: dict[str, Any] = field(default_factory=dict)
    """The fields of an order that describe the Verbrauchsstelle and its meter."""
    next_occupant: Customer | None = None
    handed_over_on: date | None = None
    """Set where the customer has left before the supply can end. The readings are then of this day."""

    @property
    def read_on(self) -> date:
        return self.handed_over_on or self.last_day

    @property
    def has_reading(self) -> bool:
        return any(value is not None for value in self.readings)


def continues(contract: Contract, move: Move, today: date) -> bool:
    tariff = contract.tariff
    if move.reach is Reach.NONE or (move.reach is Reach.OTHER_GRID and tariff.supply != Supply.SPECIAL):
        return False
    if move.wants_to_stay:
        return True
    follows = tariff.move_rule == MoveRule.CONTINUES or (
        tariff.move_rule == MoveRule.CONTINUES_IN_GRID and move.reach is Reach.SAME_GRID
    )
    in_time = (
        letters.expected_receipt(contract, Supplier.current(), today) <= move.received_on + TIME_TO_OFFER
    )
    still_bound = next_termination(contract.commitment, move.received_on).ends_on > move.last_day
    return tariff.supply == Supply.SPECIAL and follows and still_bound and (in_time or not contract.household)


@transaction.atomic
def relocate(contract_id: int, move: Move, today: date) -> Contract | None:
    """Returns the contract at the new home, if there is one."""
    contract = Contract.objects.locked(contract_id)
    _check_day(contract, move, today)
    following = _continue(contract, move, today) if continues(contract, move, today) else None
    contract.forwarding, contract.handed_over_on = move.address or None, move.handed_over_on
    end_supply(
        contract, move.last_day, EndReason.RELOCATED if following else EndReason.MOVE, move.received_on, today
    )
    if meter := main_meter(contract.supply_point_id):
        kind = ReadingKind.MOVE_OUT if move.read_on == move.last_day else ReadingKind.CUSTOMER
        orders.note_readings(meter, move.readings, move.read_on, kind)
    forward_mail([contract.pk], today)
    confirm_end(
        Contract.objects.locked(contract.pk),
        today,
        following=following.number if following else None,
        has_reading=move.has_reading and move.read_on == move.last_day,
        handover_read_on=move.read_on if move.has_reading and move.read_on < move.last_day else None,
    )
    if move.next_occupant:
        if move.next_occupant == contract.customer:
            raise Refusal("Als Nachmieter ist der Kunde selbst angegeben.")
        supply_next(contract, parties.stored(move.next_occupant, today), today)
    return following


def earliest_last_day(
    contract: Contract, received_on: date, today: date, *, waive_notice: bool
) -> tuple[date, str]:
    """Returns the first day on which a move can end the supply, and why no earlier one will do."""
    by_market = market.earliest_move_out(Commodity(contract.tariff.commodity), today)
    limit = (
        "Strom lässt sich nicht rückwirkend abmelden."
        if by_market >= today
        else "Weiter als sechs Wochen zurück nimmt der Netzbetreiber keine Abmeldung an."
    )
    bounds = [(by_market, limit)]
    if not waive_notice:
        termination = next_termination(contract.commitment, received_on, moving=True)
        bounds.append((termination.ends_on, f"Die Frist beträgt {termination.notice}."))
    return max(bounds)


def _check_day(contract: Contract, move: Move, today: date) -> None:
    if move.received_on > today:
        raise Refusal("Die Mitteilung kann nicht in der Zukunft eingegangen sein.")
    if move.handed_over_on and not contract.supply_start <= move.handed_over_on <= min(today, move.last_day):
        raise Refusal(
            "Die Übergabe liegt in der Zukunft, vor dem Lieferbeginn oder nach dem letzten Liefertag."
        )
    if move.read_on > today and move.has_reading:
        raise Refusal(
            "Der Zählerstand lässt sich erst am Tag des Auszugs angeben. Er kann nachgereicht werden. "
            "Ist die Wohnung schon übergeben, bitte diesen Tag eintragen."
        )
    earliest, reason = earliest_last_day(contract, move.received_on, today, waive_notice=move.waive_notice)
    if move.last_day < earliest:
        raise Refusal(f"Der letzte Liefertag kann frühestens der {german.day(earliest)} sein. {reason}")


def _continue(old: Contract, move: Move, today: date) -> Contract:
    """Opens a new Vertragskonto that keeps the old one's term, prices, bonuses and bank details."""
    if not (move.address and move.new_home.get("malo_id") and move.new_home.get("meter_number")):
        raise Refusal(
            "Der Vertrag geht mit. Bitte Anschrift, MaLo-ID und Zählernummer der neuen Wohnung angeben."
        )
    if move.address.get("country"):
        raise Refusal("Ins Ausland geht der Vertrag nicht mit.")
    if not old.customer.street:
        # Until the move, letters about the new home must still reach the old one.
        vars(old.customer).update({name: getattr(old.supply_point, name) for name in orders.ADDRESS})
        old.customer.save()
    mandate = old.mandates.usable_on(today).first()
    order = Order(
        kind=OrderKind.MOVE_IN,
        tariff=old.tariff,
        customer=old.customer,
        received_on=move.received_on,
        at_a_distance=False,
        interruptible=True,
        **{"expected_kwh": old.expected_kwh, **move.address, **move.new_home},
    )
    order.full_clean()
    start = admission.start_for(order, order.wished_start or move.last_day + DAY, today)
    new = orders.open_contract(order, start, today)
    new.signed_on, new.term_from = old.signed_on or old.supply_start, old.term_start
    new.priced_at, new.terms, new.prior_year_kwh = old.priced_at, old.terms, old.expected_kwh
    new.term_until, new.due_day = old.term_until, old.due_day
    new.guarantee_until, new.guaranteed_prices_of = old.guarantee_until, old.guaranteed_prices_of
    new.informed_quarterly, new.interval_months = old.informed_quarterly, old.interval_months
    new.next_cutoff = min(new.next_cutoff, months_from(start, old.interval_months).end)
    new.save()
    change = old.tariff_changes.filter(is_applied=False).first()
    carried: list[Any] = [*old.bindings.exclude(standing=BindingState.VOID), *filter(None, [mandate, change])]
    for row in carried:
        row.pk, row.contract, row._state.adding = None, new, True
        row.save()
    old.bonuses.filter(Q(granted_for=None) | Q(earned_on__gt=move.last_day), forfeited=False).update(
        contract=new
    )
    parties.carry_over(old, new, today)
    confirmation.confirm(new, order, today, continues=old)
    if change:
        tariff_changes.confirm_carried(change, today)
    return new


def supply_next(before: Contract, occupant: Customer, today: date, *, is_vacancy: bool = False) -> Contract:
    """Opens Grundversorgung from the day after a contract until the next, for a known or unsaved customer."""
    point, meter = before.supply_point, main_meter(before.supply_point_id)
    assert before.supply_end
    if meter is None:
        raise Refusal("Die Verbrauchsstelle hat keinen Zähler mehr.")
    who = (
        {"customer": occupant}
        if occupant.pk
        else {name: getattr(occupant, name) for name in ("salutation", "first_name", "name")}
    )
    order = Order(
        kind=OrderKind.USE,
        tariff=admission.basic_tariff(point.commodity),
        received_on=today,
        wished_start=before.supply_end + DAY,
        meter_number=meter.number,
        expected_kwh=before.expected_kwh // VACANCY_DIVISOR if is_vacancy else before.expected_kwh,
        **{name: getattr(point, name) for name in (*orders.ADDRESS, "flat", "malo_id")},
        **who,
    )
    later = point.contracts.filter(supply_start__gt=before.supply_end + DAY).exclude(
        supply_end__lt=F("supply_start")
    )
    until = min((each.supply_start - DAY for each in later), default=None)
    contract = orders.open_contract(order, before.supply_end + DAY, today, until)
    if is_vacancy:
        contract.is_vacancy = True
        contract.save()
    elif occupant == before.customer:
        parties.carry_over(before, contract, today)
    confirmation.confirm(contract, order, today)
    return contract


def moved_out(today: date) -> ContractQuerySet:
    return Contract.objects.filter(
        Q(supply_end__lte=today) | Q(handed_over_on__lte=today), forwarding__isnull=False
    )


@transaction.atomic
def forward_mail(contract_ids: Collection[int], today: date) -> Outcome:
    """Gives the customer the new address, from the day of the move on."""
    for contract in moved_out(today).lock(contract_ids).select_related("customer"):
        vars(contract.customer).update({"addition": "", "country": "", **(contract.forwarding or {})})
        contract.customer.save()
        contract.forwarding = None
        contract.save()
    return Outcome()
