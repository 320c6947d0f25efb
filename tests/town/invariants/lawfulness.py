"""The statute checker passes. It alone reads the product's tables, and writes nothing."""

from django.apps import apps

from tests.dunning.statute import Statute, UnlawfulError
from tests.town.participant import Participant

JUDGED = ("reminder", "threat", "announcement", "agreement_offer", "welfare_notice")


class Lawfulness(Participant):
    def on_start(self):
        self._statutes, self._under_order = {}, {}

    def on_letter(self, household, letter):
        if letter.kind in JUDGED:
            self._check(household)

    def watch(self, household):
        """An order to cut must be lawful on each day until the supply is safe again."""
        self._under_order[household] = None
        self._check(household)

    def note_cut(self, household):
        self._check(household)
        self._statutes[household].note_cut()

    def on_morning(self):
        for household in list(self._under_order):
            # Without a night, nothing has reacted to the new day.
            if self.today not in self.town.delays:
                self._check(household)
                orders = self._statutes[household].written("grid_order")
                if orders[-1].content["action"] != "cut":
                    del self._under_order[household]

    def _check(self, household):
        contract = apps.get_model("contracts", "Contract").objects.get(number=household.number)
        statute = self._statutes.setdefault(household, Statute(contract))
        statute.contract = contract
        self.town.note(None, "statute checked")
        try:
            statute.check(self.today)
        except UnlawfulError as error:
            statute.judged |= {letter.pk for letter in statute.letters}
            self.town.fail(f"Unlawful: {error}", household, str(error))
