"""Readings from customers: plausible ones count at once, odd ones wait for a clerk."""

import secrets
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import QuerySet

from zaehlwerk.billing import corrections, estimates, plausibility
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import ConcernKind, Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import ReadingKind, RegisterName
from zaehlwerk.documents.contents import Message
from zaehlwerk.metering.models import Reading, Register
from zaehlwerk.selfservice.models import ReportedReading
from zaehlwerk.workflows.lifecycle import concerns
from zaehlwerk.workflows.selfservice import requests

Values = Mapping[Register, Decimal]

# An earlier occupant's figures are not told.
_NO_FIT = "Der Stand passt nicht zu dem, was wir über diesen Zähler wissen."


def days_to_read(contract: Contract, today: date) -> Period | None:
    """Returns the unbilled days up to today, and before them the closing day of a bill that was estimated."""
    estimated = estimates.last_if_unread(contract)
    first = estimated.end if estimated else contract.unbilled_from
    last = min(today, contract.supply_end or today)
    return Period(first, last) if first <= last else None


def registers_on(contract: Contract, day: date) -> list[Register]:
    """Returns the registers of the newest meter in each position."""
    registers = Register.objects.filter(meter__supply_point=contract.supply_point_id).select_related("meter")
    serving = registers.exclude(meter__installed_on__gt=day).exclude(meter__removed_on__lt=day)
    oldest_first = sorted(serving, key=lambda each: each.meter.installed_on or date.min)
    newest = {each.meter.position: each.meter for each in oldest_first}
    return [each for position in sorted(newest) for each in serving if each.meter == newest[position]]


def own_readings(contract: Contract) -> QuerySet[Reading]:
    """Selects the contract's readings, never those of whoever lived there before or after."""
    days = contract.supply_start, contract.supply_end or date.max
    readings = Reading.objects.filter(
        register__meter__supply_point=contract.supply_point_id, date__range=days
    )
    return readings.select_related("register__meter").order_by("date", "pk")


def _kind(contract: Contract, day: date) -> ReadingKind:
    """Returns the kind of a reading on this day.

    A reading at either end of supply opens or closes the account.
    """
    edges = {contract.supply_start: ReadingKind.MOVE_IN, contract.supply_end: ReadingKind.MOVE_OUT}
    return edges.get(day, ReadingKind.CUSTOMER)


def _readings(contract: Contract, day: date, values: Values, today: date) -> list[Reading]:
    """Returns the values as unsaved readings. A second reading of one day corrects the first."""
    if not (days := days_to_read(contract, today)):
        raise Refusal("Für diesen Vertrag ist zurzeit kein Zählerstand zu melden.")
    if day not in days:
        raise Refusal(f"Der Ablesetag muss in der Zeit vom {days} liegen.")
    readings = []
    for register, value in values.items():
        key = {"register": register, "date": day, "kind": _kind(contract, day)}
        reading = Reading.objects.filter(**key).first() or Reading(**key)
        if value >= 10**register.meter.digits:
            raise Refusal(
                f"Ihr Zähler hat nur {register.meter.digits} Stellen vor dem Komma. "
                "Bitte lassen Sie die Stellen dahinter weg; oft sind sie rot umrandet."
            )
        reading.value = value
        reading.full_clean()
        readings.append(reading)
    return readings


def doubt(contract: Contract, day: date, values: Values, today: date) -> str:
    """Says what is odd about these values, in words for the customer, or nothing if they are plausible."""
    readings = _readings(contract, day, values, today)
    for reading in readings:
        # It may be from the handover record, and it bills the other party too.
        stored = Reading.objects.filter(pk=reading.pk).exclude(value=reading.value)
        if reading.kind != ReadingKind.CUSTOMER and stored.exists():
            return "Für diesen Tag liegt uns schon ein anderer Stand vor."
    found = next(iter(plausibility.doubts(readings)), None)
    if found is None:
        return ""
    own_days = Period(contract.supply_start, contract.supply_end or date.max)
    return found.text if found.compared_with and found.compared_with in own_days else _NO_FIT


def what_follows(contract: Contract, day: date, today: date) -> str:
    """Tells the customer what the reading just stored means for an estimated bill, if there is one."""
    bill = estimates.last_if_unread(contract)
    if bill is None:
        return ""
    is_under_review = contract.corrections.filter(state__in=corrections.PENDING).exists()
    if is_under_review or estimates.disproved({bill.pk: day}, today):
        return (
            f"Ihr Zähler weicht von dem Stand ab, den wir in der Rechnung {bill.number} angenommen haben. "
            "Wir prüfen sie deshalb und senden Ihnen dann eine berichtigte Rechnung. Bis dahin gilt die "
            "bisherige; was Sie darauf zahlen, rechnen wir an, und was zu viel war, erhalten Sie zurück."
        )
    if day == bill.end:
        return f"Er bestätigt den Stand, den wir in der Rechnung {bill.number} angenommen haben."
    return (
        f"Die Rechnung {bill.number} bleibt, wie sie ist. "
        "Ein Unterschied zu dem dort angenommenen Stand gleicht sich mit der nächsten Rechnung aus."
    )


def _summary(values: Values) -> str:
    return ", ".join(
        german.number(value) + ("" if register.name == RegisterName.SINGLE else f" ({register.name})")
        for register, value in values.items()
    )


def waiting(contract: Contract) -> QuerySet[ReportedReading]:
    return contract.reported_readings.filter(concern__closed_on=None).order_by("pk")


def _replace_waiting(contract: Contract, day: date, today: date) -> None:
    for earlier in waiting(contract).filter(date=day):
        concerns.close(earlier.concern_id, "durch eine neue Meldung ersetzt.", today)


@transaction.atomic
def enter(contract_id: int, day: date, values: Values, today: date) -> None:
    contract = Contract.objects.locked(contract_id)
    for reading in _readings(contract, day, values, today):
        reading.save()
    _replace_waiting(contract, day, today)
    record(contract, today, f"Zählerstand {_summary(values)} vom {german.day(day)} online gemeldet.")


@transaction.atomic
def report_odd(
    contract_id: int, day: date, values: Values, reason: str, photo: bytes | None, today: date
) -> None:
    contract = Contract.objects.locked(contract_id)
    text = (
        f"Gemeldet: {_summary(values)} am {german.day(day)}. {doubt(contract, day, values, today)} "
        "Bitte auf dem Vertragskonto unter „Gemeldeten Stand prüfen“ entscheiden."
    )
    _replace_waiting(contract, day, today)
    report = ReportedReading(
        contract=contract,
        concern=requests.ask(contract, ConcernKind.READING, text, today, plausibility.TIME_TO_CHECK),
        date=day,
        values={register.pk: str(value) for register, value in values.items()},
        summary=_summary(values),
        reason=reason,
    )
    if photo:
        report.photo.save(f"photos/{today:%Y/%m}/{secrets.token_hex(12)}.jpg", ContentFile(photo), save=False)
    report.save()


@transaction.atomic
def decide(report: ReportedReading, today: date, *, accepted: bool) -> None:
    contract = concerns.close(report.concern_id, "übernommen." if accepted else "verworfen.", today)
    if not accepted:
        text = (
            f"Sie haben uns den Zählerstand {report.summary} vom {german.day(report.date)} gemeldet. "
            "Wir konnten ihn nicht nachvollziehen und verwenden ihn nicht. Bitte lesen Sie noch einmal ab."
        )
        Message(text=text).issue("Ihr gemeldeter Zählerstand", contract, today)
        return
    # The day may have been billed by now; the nightly run then proposes a correction.
    for register in Register.objects.filter(pk__in=report.values):
        Reading.objects.update_or_create(
            register=register,
            date=report.date,
            kind=_kind(contract, report.date),
            defaults={"value": Decimal(report.values[str(register.pk)])},
        )
