"""Carries on the dunning that the old system began. Its Mahnung counts; a threat is always sent anew."""

from collections.abc import Collection
from datetime import date

from zaehlwerk.core.bulk import insert_rows
from zaehlwerk.dunning.case_editor import edit_case
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.dunning.models import Case
from zaehlwerk.ledger.kinds import ArrangementKind
from zaehlwerk.ledger.models import Arrangement
from zaehlwerk.takeovers.models import OldItem


def open_cases(contract_ids: Collection[int], today: date) -> None:
    """Opens a case for each of the locked accounts that came with a Mahnung or an Abwendungsvereinbarung."""
    dunned = OldItem.objects.filter(
        contract__among=contract_ids, reminded_on__isnull=False, entry__open__gt=0
    )
    reminded = set(dunned.filter(entry__arrangement=None).values_list("contract", flat=True))
    running = Arrangement.objects.filter(
        contract__among=contract_ids, kind=ArrangementKind.AVOIDANCE, old_plan__isnull=False, ended_on=None
    )
    agreements = dict(running.filter(entries__open__gt=0).values_list("contract", "pk"))
    known = dict(
        Case.objects.open().filter(contract__among=contract_ids).values_list("contract", "agreement")
    )
    insert_rows(
        [
            Case(
                contract_id=pk,
                stage=Stage.AGREEMENT if pk in agreements else Stage.REMINDED,
                opened_on=today,
                agreement_id=agreements.get(pk),
                reminder_count=int(pk in reminded),
            )
            for pk in sorted((reminded | agreements.keys()) - known.keys())
        ]
    )
    for pk in agreements.keys() & known.keys():
        if known[pk] != agreements[pk]:
            _put_under_agreement(pk, agreements[pk], today)


def _put_under_agreement(contract_id: int, agreement_id: int, today: date) -> None:
    with edit_case(contract_id, today) as editor:
        case = editor.case_at()
        case.agreement_id = agreement_id
        if case.stage != Stage.DISCONNECTED:
            editor.step_back(editor.contract, case, Stage.AGREEMENT)
        editor.note("Die Abwendungsvereinbarung aus dem Altsystem gilt weiter.")
