"""What those who rarely pay do when a Mahnung, a threat or an offer arrives."""

from tests.town.actors.jobcenter import Jobcenter
from tests.town.actors.payers import Payers
from tests.town.days import DAY
from tests.town.doors.errors import RefusedError
from tests.town.participant import Participant
from tests.town.world.household import Pays


class Debtors(Participant):
    def on_letter(self, household, letter):
        town, soon = self.town, letter.arrives + self.random.randint(1, 8) * DAY
        match letter.kind:
            case "reminder" if household.pays is Pays.RARELY and self.chance(0.1):
                town.plan_for_clerk(soon, self._ask_for_rates, household)
            case "threat" if household.pays is not Pays.RARELY or self.chance(0.25):
                town.plan(soon, self._pay_up, household, letter.to_pay)
            case "agreement_offer" if self.chance(0.6):
                town.plan_for_clerk(soon, self._accept, household)
            case "announcement" if self.chance(0.8):
                # Some pay before the cut, and others only once it is dark.
                town.plan(soon + self.random.choice((0, 25, 40)) * DAY, self._pay_up, household, None)
            case "agreement_ended":
                household.has_agreement = False

    def _pay_up(self, household, amount):
        if household.has_agreement:
            return
        amount = amount or self.town.balance_of(household)
        if amount <= 0:
            return
        if self.chance(0.3):
            self.town[Jobcenter].pay_for(household, amount, "Stromschulden Darlehen")
        else:
            self.town[Payers].pay(household, amount, f"Vertragskonto {household.number}")

    def _accept(self, household):
        if self.town.stage_of(household) not in ("threatened", "announced", "ordered"):
            return
        if household.portal:
            page = household.portal.page("rueckstand/vereinbarung/")
            page.submit(page.forms("months")[0])
        else:
            self.town.clerk.job(household.number, "abwendung").submit(months="")
        household.has_agreement = True
        self.town.note(household, "accepts the Abwendungsvereinbarung")

    def _ask_for_rates(self, household):
        try:
            self.town.clerk.job(household.number, "stundung").submit(months=self.random.choice((1, 3, 6)))
        except RefusedError as error:
            self.town.note(household, "is refused rates", str(error))
        else:
            self.town.note(household, "is granted rates")
