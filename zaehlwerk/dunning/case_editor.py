from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from django.db import transaction

from zaehlwerk.core.errors import Refusal
from zaehlwerk.dunning.executor import StepExecutor
from zaehlwerk.dunning.law.decision import decide
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.dunning.models import Case
from zaehlwerk.dunning.run import dun


class CaseEditor(StepExecutor):
    """One locked account for a clerk to change, with its dunning decision as of now."""

    def __init__(self, contract_id: int, today: date) -> None:
        super().__init__([contract_id], today)
        [self.contract] = self.contracts
        self.facts = self.facts_loader.facts(self.contract)
        self.decision, self.law = decide(self.facts, today), self.facts.regime(today)

    def case_at(self, *stages: Stage) -> Case:
        case = self.cases.get(self.contract.pk)
        if case is None or (stages and case.stage not in stages):
            where = f"steht bei „{case.get_stage_display()}“" if case else "hat keinen offenen Mahnfall"
            raise Refusal(f"Das geht jetzt nicht: Der Vertrag {where}.")
        return case

    def note(self, text: str) -> None:
        self.log(self.contract, text)


@contextmanager
def edit_case(contract_id: int, today: date) -> Iterator[CaseEditor]:
    """Opens an account for a change, saves it, and then takes every step that helps the customer."""
    with transaction.atomic():
        editor = CaseEditor(contract_id, today)
        yield editor
        editor.save()
        dun([contract_id], today, only_relief=True)
