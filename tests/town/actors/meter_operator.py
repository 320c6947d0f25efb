"""Reads and exchanges meters, and sends its tables some days later."""

from tests.town import mscons
from tests.town.actors.takeover import reading_rows
from tests.town.days import DAY, month_end
from tests.town.doors.errors import RefusedError
from tests.town.participant import Participant
from tests.town.world.household import Reads

YEAR = 365


class MeterOperator(Participant):
    def on_start(self):
        self._deliveries = []

    def on_arrival(self, household):
        self._plan_reading(household, household.cutoff)
        for year_start in range(0, (self.town.end - self.today).days, YEAR):
            days_left = min((self.town.end - self.today).days - year_start, YEAR)
            for chance, event in ((0.06, self._exchange), (0.1, self._change_consumption)):
                if self.mishap(chance * days_left / YEAR):
                    self.town.plan(
                        self.today + (year_start + self.random.randrange(days_left)) * DAY, event, household
                    )

    def _plan_reading(self, household, cutoff):
        early = self.random.randint(3, 30) if household.reads is Reads.EARLY else 0
        self.town.plan(cutoff - early * DAY, self._read, household, cutoff)

    def _read(self, household, cutoff):
        if not household.is_supplied_on(self.today):
            return
        following = cutoff + DAY
        months = household.interval_months
        self._plan_reading(household, month_end(following, months).replace(day=following.day) - DAY)
        if household.reads not in (Reads.BY_OPERATOR, Reads.EARLY):
            return
        delay = self.random.choices((0, 3, 9, 25), (85, 7, 5, 3))[0]
        self._send(household, delay, self.today, reading_rows(household.site, self.today))
        if not household.site.is_gas and self.mishap(0.01):
            self.town.plan(self.today + DAY, self._report_quantity, household, self.today)

    def _report_quantity(self, household, day):
        """A quantity is no reading. The product may refuse it, but must not bill it as a state."""
        first = max(day - 364 * DAY, household.first_day)
        kwh = round(household.site.kwh(first, day))
        self.town.note(household, "quantity reported by MSCONS", f"{kwh} kWh up to {day}")
        try:
            self.town.commands.load("mscons", mscons.energy_quantity(household.site, first, day + DAY, kwh))
        except RefusedError:
            self.town.note(household, "quantity refused")

    def _exchange(self, household):
        site = household.site
        if not household.is_supplied_on(self.today + 40 * DAY) or household.has_reading(self.today):
            return
        old, new = site.meters[-1], self.town.population.meter(site, self.today, is_new=True)
        if old.since >= self.today - 30 * DAY:
            return
        old.until = self.today
        site.meters.append(new)
        self.town.note(household, "meter exchanged", f"{old.number} for {new.number}")
        installed = [row | {"Ersetzt": old.number} for row in reading_rows(site, self.today, "Einbau", new)]
        delay = self.random.choice((0, 0, 2, 10))
        site.meter_known_from = self.today + (delay + 1) * DAY
        self._send(household, delay, self.today, reading_rows(site, self.today, "Ausbau", old) + installed)

    def _change_consumption(self, household):
        site = household.site
        if household.is_supplied_on(self.today) and self.today >= site.levels[-1][0]:
            factor = self.random.choice((0.55, 0.7, 1.3, 1.6, 2.3))
            site.levels.append((self.today, household.expected_kwh * factor))
            self.town.note(household, "consumption changes", f"to {site.level:.0f} kWh a year")

    def _send(self, household, delay, day, rows):
        self._deliveries.append((self.today + delay * DAY, household, day, rows))

    def on_day(self):
        due = [each for each in self._deliveries if each[0] <= self.today and self._knows_meter(*each[1:])]
        self._deliveries = [each for each in self._deliveries if each not in due]
        if due and not self._load(due):
            for delivery in due:
                with self.town.guarded(delivery[1]):
                    self.town.commands.load_table("readings", delivery[-1])
                    self._note(*delivery[1:])

    def _knows_meter(self, household, day, rows):
        """A new meter's readings wait for the report of its installation."""
        return rows[0]["Art"] == "Ausbau" or household.site.meter_known_from <= self.today

    def _load(self, deliveries):
        try:
            self.town.commands.load_table("readings", [row for *_, rows in deliveries for row in rows])
        except RefusedError:
            return False
        for _, household, day, rows in deliveries:
            self._note(household, day, rows)
        return True

    def _note(self, household, day, rows):
        household.note_reading(day, self.today)
        self.town.note(household, "reading by file", f"{[row['Stand'] for row in rows]} on {day}")
