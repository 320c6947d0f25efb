"""Dunning where it reaches beyond its own package."""

from collections.abc import Collection
from datetime import date, timedelta

from django.db import transaction

from zaehlwerk.contracts.models import EndReason
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import batched
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.documents import letters
from zaehlwerk.documents.models import Channel, LetterKind
from zaehlwerk.dunning import run
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.dunning.models import Case
from zaehlwerk.dunning.sitting import Sitting, sitting
from zaehlwerk.workflows.lifecycle.ending import end_supply
from zaehlwerk.workflows.lifecycle.terminations import confirm_end
from zaehlwerk.workflows.nightly import mailroom

# § 21 GVV
TERMINATION_WARNING = timedelta(weeks=2)


def react(today: date, contract_ids: Collection[int] = ()) -> None:
    """After anything was posted by day: halts and lifts cuts, and tells the grid operator now."""
    named = Case.objects.open().filter(contract__in=contract_ids).values_list("contract", flat=True)
    for chunk in batched(sorted({*named, *run.cases_with_new_entries()}), BATCH):
        run.dun(chunk, today, only_relief=True)
    mailroom.send_urgent(today)


def _check_grounds(desk: Sitting) -> Case:
    """§ 21 GVV asks for repeated default, under the threshold and the hardship test of a cut."""
    case, contract = (
        desk.case_at(Stage.REMINDED, Stage.THREATENED, Stage.ANNOUNCED, Stage.DISCONNECTED),
        desk.contract,
    )
    if contract.supply_end and contract.supply_end < desk.today:
        raise Refusal("Der Vertrag ist schon beendet.")
    if failed := [each.text for each in desk.decision.grounds if not each.met]:
        raise Refusal("\n".join(["Wegen Zahlungsverzugs darf nicht gekündigt werden.", *failed]))
    late_days = contract.tariff.termination_after_days if contract.tariff.supply == Supply.SPECIAL else None
    if late_days is not None:
        if (
            first := min(debt.due_date for debt in desk.decision.in_default) + timedelta(days=late_days) + DAY
        ) > desk.today:
            raise Refusal(f"Mehr als {late_days} Tage im Verzug ist der Kunde erst am {german.day(first)}.")
        return case
    dunned = contract.documents.filter(
        kind__in=[LetterKind.REMINDER, LetterKind.THREAT], sent_on__isnull=False
    )
    if (
        dunned.count() < 2
        or len({debt.due_date for debt in desk.decision.in_default}) + contract.cases.count() < 3
    ):
        raise Refusal("Der Kunde ist noch nicht wiederholt trotz Mahnung im Verzug (§ 21 GVV).")
    return case


def threaten_termination(contract_id: int, today: date) -> date:
    with sitting(contract_id, today) as desk:
        case, contract = _check_grounds(desk), desk.contract
        first_day = (
            letters.receipt(contract, desk.dossiers.supplier, today, Channel.POST) + TERMINATION_WARNING + DAY
        )
        items = [
            {"text": each.text, "due_date": each.due_date, "amount": each.amount}
            for each in desk.decision.overdue
        ]
        letter = desk.notices.write(
            LetterKind.TERMINATION_THREAT,
            "Androhung der Kündigung",
            contract,
            first_day=first_day,
            items=items,
            total=sum(each.amount for each in desk.decision.overdue),
        )
        case.termination_threat = desk.send(letter)
        desk.note("Die fristlose Kündigung ist angedroht.")
    return first_day


def terminate_for_default(contract_id: int, today: date) -> date:
    with transaction.atomic():
        desk = Sitting(contract_id, today)
        warning = _check_grounds(desk).termination_threat
        if not (warning and warning.received_on):
            raise Refusal("Die Kündigung ist nicht angedroht, oder die Androhung ist noch nicht versandt.")
        if not any(debt.due_date < warning.date for debt in desk.decision.in_default):
            raise Refusal("Was die Androhung nannte, ist bezahlt. Bitte die Kündigung neu androhen.")
        if (first := warning.received_on + TERMINATION_WARNING + DAY) > today:
            raise Refusal(
                "Zwei Wochen nach Zugang der Androhung ist die Kündigung frühestens am "
                f"{german.day(first)} möglich."
            )
        last_day = letters.receipt(desk.contract, desk.dossiers.supplier, today)
        end_supply(desk.contract, last_day, EndReason.DEFAULT, last_day, today)
        grounds = f"Sie sind trotz Mahnung und Androhung mit {german.euro(desk.decision.arrears)} im Verzug."
        confirm_end(desk.contract, today, grounds=grounds)
        run.dun([contract_id], today, only_relief=True)
    return last_day
