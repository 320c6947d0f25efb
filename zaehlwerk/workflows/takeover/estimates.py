"""Credits what the old system billed too much, when its last estimate proves too high (§ 18 GVV)."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.db import transaction

from zaehlwerk.billing.calculation.gas import conversion
from zaehlwerk.billing.calculation.lines import Line, Tax, taxes
from zaehlwerk.billing.calculation.overestimate import overbilled_lines
from zaehlwerk.billing.letter_contents import CreditNote
from zaehlwerk.billing.loader import Loader, metering_of
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.numbering import draw_numbers
from zaehlwerk.core.period import DAY, Period, year_ending
from zaehlwerk.core.rounding import rounded, whole
from zaehlwerk.core.vocabulary import ReadingKind, RegisterName
from zaehlwerk.ledger import taxes as stored_taxes
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.fees import NUMBER_LETTER
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.manual_postings import TIME_TO_REFUND
from zaehlwerk.metering.models import Reading
from zaehlwerk.metering.weighting import weight_between


@dataclass(frozen=True, slots=True)
class Credit:
    period: Period
    kwh: int
    lines: tuple[Line, ...]
    taxes: tuple[Tax, ...]

    @property
    def gross(self) -> Decimal:
        return sum_of(tax.net + tax.vat for tax in self.taxes)


def closing_readings(contract: Contract) -> list[Reading]:
    """Returns the states on which the old system's last bill ended, and our first begins."""
    takeover = getattr(contract, "takeover", None)
    if takeover is None or takeover.unbilled_from <= contract.supply_start:
        return []
    readings = Reading.objects.filter(
        register__meter__supply_point=contract.supply_point_id, date=takeover.unbilled_from - DAY
    ).exclude(kind__in=[ReadingKind.MOVE_IN, ReadingKind.INSTALLATION])
    return list(readings.select_related("register__meter").order_by("register", "pk"))


def likely_state(reading: Reading, contract: Contract) -> Decimal | None:
    """Works out the state from the readings before and after it, if that is lower than the one billed."""
    others = reading.register.readings.exclude(kind=ReadingKind.SUBSTITUTE).order_by("date")
    before, after = others.filter(date__lt=reading.date).last(), others.filter(date__gt=reading.date).first()
    if after is None:
        return None
    weighting, state = contract.day_weighting, after.value
    if before and before.value <= after.value:
        share = Fraction(
            weight_between(weighting, before.date, reading.date),
            weight_between(weighting, before.date, after.date),
        )
        state = rounded(Fraction(before.value) + Fraction(after.value - before.value) * share, 0)
    return state if state < reading.value else None


def work_out(contract: Contract, true_states: Mapping[Reading, Decimal], today: date) -> Credit:
    """Prices the difference between the states that were billed and the true ones."""
    if any(state > reading.value for reading, state in true_states.items()):
        raise Refusal(
            "Ein Stand ist höher als der abgerechnete. Was zu wenig war, holt die nächste Rechnung nach."
        )
    loader, last_day = Loader([contract], Supplier.current(), today), contract.takeover.unbilled_from - DAY
    old_bill = contract.old_bills.filter(end=last_day).last()
    period = Period(
        max(contract.supply_start, old_bill.start if old_bill else year_ending(last_day).start), last_day
    )
    facts, kwh_per_unit = loader.facts(contract, period), Decimal(1)
    if facts.gas:
        factors = conversion(facts.gas, period, contract.day_weighting)
        kwh_per_unit = factors.state_number * factors.calorific_value
    kwh: Counter[RegisterName] = Counter()
    for reading, state in true_states.items():
        units = (reading.value - state) * reading.register.meter.factor
        kwh[RegisterName(reading.register.name)] += whole(units * kwh_per_unit)
    if not kwh.total():
        raise Refusal("Bitte für mindestens ein Zählwerk einen niedrigeren Stand angeben.")
    metering = metering_of(next(iter(true_states)).register.meter)
    lines = overbilled_lines(facts.pricing, period, kwh, metering, contract.expected_kwh)
    return Credit(period, kwh.total(), tuple(lines), taxes(lines))


@transaction.atomic
def credit(contract_id: int, true_states: Mapping[int, Decimal], today: date) -> Credit:
    """Posts the credit with its letter, and lets our first period begin on the true states.

    `true_states` has them by the id of the reading that was billed.
    """
    contract, books = Contract.objects.locked(contract_id), Books([contract_id], today)
    states = {each: true_states[each.pk] for each in closing_readings(contract) if each.pk in true_states}
    if len({reading.register_id for reading in states}) < len(states):
        raise Refusal("Ein Zählwerk hat für diesen Tag zwei Stände. Bitte zuerst den falschen löschen.")
    found = work_out(contract, states, today)
    [number] = draw_numbers(NUMBER_LETTER, today.year, 1)
    parts = stored_taxes.stored((tax.rate, -tax.net, -tax.vat) for tax in found.taxes)
    books.post(
        contract_id,
        EntryKind.CREDIT_NOTE,
        -found.gross,
        text=f"Gutschrift {number}",
        reference=number,
        taxes=parts,
        refund_by=today + TIME_TO_REFUND,
    )
    books.settle(contract_id)
    books.save()
    old_bill = contract.old_bills.filter(end=found.period.end).last()
    CreditNote(
        number=number,
        corrects=old_bill.number if old_bill else "",
        period=found.period,
        states=[
            {"register": str(reading.register), "billed": reading.value, "true": state}
            for reading, state in states.items()
        ],
        kwh=found.kwh,
        lines=found.lines,
        taxes=found.taxes,
        gross=found.gross,
    ).issue(f"Gutschrift {number}", contract, today)
    for reading, state in states.items():
        if reading.value != state:
            reading.value = state
            reading.save()
    record(
        contract,
        today,
        f"Schätzung des Altsystems berichtigt: {german.number(found.kwh)} kWh, {german.euro(found.gross)} "
        "gutgeschrieben.",
    )
    return found
