"""Complaints, meter tests and visits."""

from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction

from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Concern, ConcernKind, Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.documents import letters
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.fees import fee_of, invoice_fee
from zaehlwerk.ledger.kinds import ObjectionKind
from zaehlwerk.ledger.models import Objection
from zaehlwerk.tariffs.models import FeeKind
from zaehlwerk.tariffs.prices import FeeRule
from zaehlwerk.workflows.letter_contents import ComplaintAnswer, MeterTestLetter, VisitNotice

# § 111a EnWG
TIME_TO_ANSWER = timedelta(weeks=4)
# § 9 GVV
ACCESS_NOTICE = timedelta(weeks=1)
TIME_TO_TEST = timedelta(weeks=8)


def _open(
    contract: Contract, kind: ConcernKind, opened_on: date, due_on: date, text: str, today: date
) -> Concern:
    if opened_on > today:
        raise Refusal("Der Eingang kann nicht in der Zukunft liegen.")
    concern = Concern.objects.create(
        contract=contract, kind=kind, opened_on=opened_on, due_on=due_on, text=text
    )
    record(contract, today, f"{concern} erfasst.")
    return concern


@transaction.atomic
def close(concern_id: int, result: str, today: date) -> Contract:
    contract = Contract.objects.locked(Concern.objects.get(pk=concern_id).contract_id)
    if not Concern.objects.filter(pk=concern_id, closed_on=None).update(closed_on=today):
        raise Refusal("Dieses Anliegen ist schon erledigt.")
    record(contract, today, f"{Concern.objects.get(pk=concern_id)}: {result}")
    return contract


@transaction.atomic
def take_complaint(contract_id: int, received_on: date, text: str, today: date) -> Concern:
    contract = Contract.objects.locked(contract_id)
    return _open(contract, ConcernKind.COMPLAINT, received_on, received_on + TIME_TO_ANSWER, text, today)


@transaction.atomic
def answer_complaint(concern: Concern, text: str, today: date, *, remedied: bool) -> None:
    contract = close(concern.pk, "abgeholfen." if remedied else "nicht abgeholfen.", today)
    title = f"Ihre Beschwerde vom {german.day(concern.opened_on)}"
    ComplaintAnswer(text=text, remedied=remedied).issue(title, contract, today)


@transaction.atomic
def request_meter_test(contract_id: int, received_on: date, today: date) -> Concern:
    """Opens a test of the meter (§§ 8(2) and 17(1) GVV)."""
    contract = Contract.objects.locked(contract_id)
    if contract.concerns.filter(kind=ConcernKind.METER_TEST, closed_on=None).exists():
        raise Refusal("Eine Nachprüfung läuft schon.")
    concern = _open(
        contract,
        ConcernKind.METER_TEST,
        received_on,
        today + TIME_TO_TEST,
        "Beim Messstellenbetreiber beauftragen.",
        today,
    )
    if bill := _doubled(contract):
        Objection.objects.create(
            entry=bill.entry, kind=ObjectionKind.METER_TEST, total=bill.entry.total, raised_on=received_on
        )
    fee = fee_of(contract, FeeKind.METER_TEST)
    content = MeterTestLetter(held=bill.number if bill else None, fee=fee)
    content.issue("Nachprüfung Ihres Zählers", contract, today)
    return concern


def _doubled(contract: Contract) -> Bill | None:
    latest, before = [*contract.bills.filter(is_valid=True).order_by("-end")[:2], None, None][:2]
    usual = before.annual_kwh if before else contract.prior_year_kwh
    is_doubled = latest and usual is not None and latest.annual_kwh > 2 * usual
    return latest if latest and is_doubled and latest.entry.is_debt else None


@transaction.atomic
def conclude_meter_test(concern: Concern, cost: Decimal | None, today: date, *, within_limits: bool) -> None:
    """Records the result of a meter test.

    If the meter was wrong, its bill stays on hold until it is corrected.
    """
    contract = close(
        concern.pk, "Der Zähler misst richtig." if within_limits else "Der Zähler misst falsch.", today
    )
    content = MeterTestLetter(done=True, within_limits=within_limits)
    content.issue("Ergebnis der Nachprüfung", contract, today)
    if not within_limits:
        if cost:
            raise Refusal("Bei einem fehlerhaften Zähler trägt der Versorger die Kosten (§ 8 Abs. 2 GVV).")
        return
    Objection.objects.filter(entry__contract=contract, kind=ObjectionKind.METER_TEST, ended_on=None).update(
        ended_on=today
    )
    fee = (
        FeeRule(FeeKind.METER_TEST.label, cost, taxed=True) if cost else fee_of(contract, FeeKind.METER_TEST)
    )
    if fee:
        books = Books([contract.pk], today)
        invoice_fee(books, contract, fee, "Der Zähler hält die Verkehrsfehlergrenzen ein.")
        books.save()


@transaction.atomic
def announce_visit(
    contract_id: int, first: date, second: date, hours: str, purpose: str, today: date
) -> None:
    contract = Contract.objects.locked(contract_id)
    earliest = letters.expected_receipt(contract, Supplier.current(), today) + ACCESS_NOTICE
    if min(first, second) < earliest:
        raise Refusal(
            "Ein Termin ist eine Woche vorher anzukündigen (§ 9 GVV), "
            f"also frühestens für den {german.day(earliest)}."
        )
    if first == second:
        raise Refusal("Der Ersatztermin muss ein anderer Tag sein.")
    content = VisitNotice(first=first, second=second, hours=hours, purpose=purpose)
    content.issue("Wir möchten an Ihren Zähler", contract, today)
    record(
        contract,
        today,
        f"Zutritt angekündigt für den {german.day(first)}, ersatzweise den {german.day(second)}.",
    )
