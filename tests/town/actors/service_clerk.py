"""Does what callers ask for: Kulanz, a charge, a partner, a letter, and what follows a death."""

from tests.town.days import DAY
from tests.town.participant import Participant

YEAR = 365


class ServiceClerk(Participant):
    def on_start(self):
        self.unsettled_estates = set()

    def on_arrival(self, household):
        days_left = (self.town.end - self.today).days
        jobs = {
            self._goodwill: 0.02,
            self._charge: 0.01,
            self._partner: 0.02,
            self._letter: 0.02,
            self._death: 0.01,
        }
        for job, chance in jobs.items():
            if days_left > 0 and self.mishap(chance * days_left / YEAR):
                day = self.today + self.random.randrange(days_left) * DAY
                self.town.plan_for_clerk(day, self._while_supplied, household, job)

    def _while_supplied(self, household, job):
        if household.first_day <= self.today and household.last_day is None:
            job(household)

    def _do(self, household, slug, **values):
        self.town.note(household, f"clerk: {slug}", str(values))
        self.town.clerk.insist(self.town.clerk.job(household.number, slug), **values)

    def _goodwill(self, household):
        self._do(household, "kulanz", gross=self.random.choice((10, 25, 40)), reason="Termin versäumt")
        household.goodwill_on = self.today

    def _charge(self, household):
        self._do(household, "leistung", net=20, reason="Energieberatung")

    def _partner(self, household):
        self._do(household, "vertragspartner", first_name="Kim", name=household.name)

    def _letter(self, household):
        self._do(household, "brief", subject="Ihr Anruf", text="vielen Dank für Ihren Hinweis.")

    def _death(self, household):
        # The heir would need a login of their own.
        if household.email:
            return
        self._do(household, "todesfall", died_on=self.today)
        household.has_mandate = False
        self.unsettled_estates.add(household)
        self.town.plan_for_clerk(self.today + self.random.randint(10, 50) * DAY, self._pass_on, household)

    def _pass_on(self, household):
        self.unsettled_estates.discard(household)
        household.first_name = "Alex"
        self._do(household, "nachlass", decision="passes", known="", first_name="Alex", name=household.name)

    def on_letter(self, household, letter):
        if household in self.unsettled_estates and letter.kind in ("reminder", "threat", "announcement"):
            self.town.fail("An estate is dunned before anybody is liable", household, str(letter))
