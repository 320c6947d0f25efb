"""Households that move out or give notice, and those who move in after them."""

from datetime import date

from tests.town.actors.takeover import reading_rows
from tests.town.days import DAY, month_end
from tests.town.participant import Participant
from tests.town.world.household import Reads

NEW_ADDRESS = {"street": "Neue Straße", "house_number": "7", "postcode": "01067", "city": "Dresden"}


class Movers(Participant):
    def on_arrival(self, household):
        days_left = (self.town.end - self.today).days
        if days_left > 0 and self.mishap(0.09 * days_left / 365):
            leave = self._move if self.chance(0.6) else self._give_notice
            self.town.plan_for_clerk(self.today + self.random.randrange(days_left) * DAY, leave, household)

    def _last_day(self, weeks):
        earliest = self.today + 7 * weeks * DAY
        return earliest.replace(day=15) if earliest.day <= 15 else month_end(earliest)

    def _move(self, household):
        if household.last_day or self.today < household.first_day:
            return
        last_day, occupant = self._last_day(weeks=3), {}
        # Grundversorgung has no prices for two registers.
        name = self.town.population.name() if len(household.site.shares) == 1 else None
        if name:
            occupant = {"next_first_name": name[0], "next_name": name[1]}
        page = self.town.clerk.job(household.number, "umzug")
        self.town.clerk.insist(
            page, last_day=last_day, waive_notice="on", reach="none", **NEW_ADDRESS, **occupant
        )
        self._end(
            household, last_day, "moves out", self._move_in(household, last_day, name) if name else None
        )

    def _move_in(self, before, last_day, name):
        contracts = self.town.api.all("contracts", malo_id=before.site.malo_id)
        new = next(each for each in contracts if each["supply_start"] == str(last_day + DAY))
        household = self.town.population.household(
            new["contract"],
            before.site,
            new["tariff"],
            last_day + DAY,
            date.fromisoformat(new["next_cutoff"]),
            new["interval_months"],
            new["expected_kwh"],
            name,
        )
        self.town.note(household, "moves in", f"after {before.number}, from {household.first_day}")
        self.town.admit(household)
        return household

    def _give_notice(self, household):
        if household.last_day or self.today < household.first_day:
            return
        self.town.clerk.job(household.number, "kuendigung").submit(reason="ordinary")
        last_day = self.town.api.get(f"contracts/{household.number}")["supply_end"]
        self._end(household, date.fromisoformat(last_day), "gives notice", None)

    def _end(self, household, last_day, event, successor):
        household.last_day = last_day
        self.town.note(household, event, f"last day {last_day}")
        if household.reads not in (Reads.NEVER, Reads.AFTER_ESTIMATE):
            self.town.plan(
                last_day + self.random.choice((0, 0, 4)) * DAY, self._hand_over, household, successor
            )
        elif successor:
            self.town.plan(
                last_day + self.random.choice((5, 40)) * DAY, self._hand_over, household, successor
            )

    def _hand_over(self, household, successor):
        site, day = household.site, household.last_day
        if site.meter_known_from > self.today:
            self.town.plan(site.meter_known_from, self._hand_over, household, successor)
            return
        self.town.commands.load_table("readings", reading_rows(site, day, "Auszug"))
        for each in filter(None, (household, successor)):
            each.note_reading(day, self.today)
            self.town.note(each, "reading at the handover", f"{site.states(day)} on {day}")
