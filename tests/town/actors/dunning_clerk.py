"""Orders announced cuts, and records what the grid operator reports."""

from tests.town import german
from tests.town.actors.post import Post
from tests.town.days import DAY
from tests.town.doors.errors import RefusedError
from tests.town.invariants.lawfulness import Lawfulness
from tests.town.participant import Participant


class DunningClerk(Participant):
    def on_letter(self, household, letter):
        if letter.kind == "announcement":
            day = letter.find("ab dem {day} unterbrechen") + self.random.choice((0, 0, 3, 10)) * DAY
            self.town.plan_for_clerk(day, self._order_cut, household)

    def _order_cut(self, household):
        clerk = self.town.clerk
        if self.town.stage_of(household) != "announced":
            return
        try:
            clerk.job(household.number, "sperrauftrag").submit(seen="on")
        except RefusedError as error:
            self.town.note(household, "cut refused", str(error))
            return
        self.town.note(household, "cut ordered", clerk.said)
        self.town[Post].collect()
        self.town[Lawfulness].watch(household)
        self.town.plan(german.find("{day}", clerk.said), self._report_cut, household)

    def _report_cut(self, household):
        if self.town.stage_of(household) == "ordered":
            self.town[Lawfulness].note_cut(household)
            page = self.town.clerk.job(household.number, "sperrmeldung")
            page.submit(page.forms("day")[0])
            self.town.note(household, "cut carried out")
