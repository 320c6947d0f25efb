"""Dunning where it reaches beyond its own package."""

from collections.abc import Collection
from datetime import date, timedelta

from django.db import transaction

from zaehlwerk.contracts.models import EndReason
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.documents import letters, mail_server, outbox
from zaehlwerk.documents.contents import ListedItem
from zaehlwerk.documents.models import Channel, LetterKind
from zaehlwerk.dunning import run
from zaehlwerk.dunning.case_editor import CaseEditor, edit_case
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.dunning.letter_contents import TerminationThreat
from zaehlwerk.dunning.models import Case
from zaehlwerk.workflows.lifecycle.ending import end_supply
from zaehlwerk.workflows.lifecycle.terminations import confirm_end

# § 21 GVV
TERMINATION_WARNING = timedelta(weeks=2)


def react(today: date, contract_ids: Collection[int] = ()) -> None:
    """Halts and lifts cuts after anything was posted by day, and tells the grid operator."""
    named = Case.objects.open().filter(contract__in=contract_ids).values_list("contract", flat=True)
    for chunk in batched(sorted({*named, *run.cases_with_new_entries()}), BATCH):
        run.dun(chunk, today, only_relief=True)
    # A request leaves the orders to the thread that it wakes.
    if not mail_server.is_barred():
        outbox.send_urgent(today)


def _check_grounds(editor: CaseEditor) -> Case:
    """Returns the case, or refuses unless § 21 GVV allows a termination.

    That needs repeated default, under the threshold and the hardship test of a cut.
    """
    case, contract = (
        editor.case_at(Stage.REMINDED, Stage.THREATENED, Stage.ANNOUNCED, Stage.DISCONNECTED),
        editor.contract,
    )
    if contract.supply_end and contract.supply_end < editor.today:
        raise Refusal("Der Vertrag ist schon beendet.")
    if failed := [each.text for each in editor.decision.grounds if not each.met]:
        raise Refusal("\n".join(["Wegen Zahlungsverzugs darf nicht gekündigt werden.", *failed]))
    late_days = contract.tariff.termination_after_days if contract.tariff.supply == Supply.SPECIAL else None
    if late_days is not None:
        if (
            first := min(debt.due_date for debt in editor.decision.in_default)
            + timedelta(days=late_days)
            + DAY
        ) > editor.today:
            raise Refusal(f"Mehr als {late_days} Tage im Verzug ist der Kunde erst am {german.day(first)}.")
        return case
    dunned = contract.documents.filter(
        kind__in=[LetterKind.REMINDER, LetterKind.THREAT], sent_on__isnull=False
    )
    if (
        dunned.count() < 2
        or len({debt.due_date for debt in editor.decision.in_default}) + contract.cases.count() < 3
    ):
        raise Refusal("Der Kunde ist noch nicht wiederholt trotz Mahnung im Verzug (§ 21 GVV).")
    return case


def threaten_termination(contract_id: int, today: date) -> date:
    with edit_case(contract_id, today) as editor:
        case, contract = _check_grounds(editor), editor.contract
        first_day = (
            letters.expected_receipt(contract, editor.facts_loader.supplier, today, Channel.POST)
            + TERMINATION_WARNING
            + DAY
        )
        items: list[ListedItem] = [
            {"text": each.text, "due_date": each.due_date, "amount": each.amount}
            for each in editor.decision.overdue
        ]
        content = TerminationThreat(
            first_day=first_day, items=items, total=sum_of(each.amount for each in editor.decision.overdue)
        )
        letter = editor.notices.letter(content, "Androhung der Kündigung", contract)
        case.termination_threat = editor.send(letter)
        editor.note("Die fristlose Kündigung ist angedroht.")
    return first_day


def terminate_for_default(contract_id: int, today: date) -> date:
    with transaction.atomic():
        editor = CaseEditor(contract_id, today)
        warning = _check_grounds(editor).termination_threat
        if not (warning and warning.received_on):
            raise Refusal("Die Kündigung ist nicht angedroht, oder die Androhung ist noch nicht versandt.")
        if not any(debt.due_date < warning.date for debt in editor.decision.in_default):
            raise Refusal("Was die Androhung nannte, ist bezahlt. Bitte die Kündigung neu androhen.")
        if (first := warning.received_on + TERMINATION_WARNING + DAY) > today:
            raise Refusal(
                "Zwei Wochen nach Zugang der Androhung ist die Kündigung frühestens am "
                f"{german.day(first)} möglich."
            )
        last_day = letters.expected_receipt(editor.contract, editor.facts_loader.supplier, today)
        end_supply(editor.contract, last_day, EndReason.DEFAULT, last_day, today)
        grounds = (
            f"Sie sind trotz Mahnung und Androhung mit {german.euro(editor.decision.arrears)} im Verzug."
        )
        confirm_end(editor.contract, today, grounds=grounds)
        run.dun([contract_id], today, only_relief=True)
    return last_day
