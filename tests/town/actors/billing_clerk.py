"""Works the Klärfälle and the proposed corrections, late at times. In doubt, someone goes to the meter."""

from collections import Counter

from tests.town import german
from tests.town.actors.pricing_clerk import PricingClerk
from tests.town.actors.readers import register_fields, register_in
from tests.town.days import DAY, is_werktag
from tests.town.participant import Participant

MOST_ATTEMPTS = 4


class BillingClerk(Participant):
    def on_start(self):
        self._next_list_day = self.today
        self.attempts = Counter()
        """How often each open Klärfall, by its household and cause, has been worked on."""

    def on_day(self):
        if is_werktag(self.today) and self.today >= self._next_list_day:
            self._next_list_day = self.today + self.random.choice((2, 4, 7, 7, 14)) * DAY
            self._release_corrections()
            self._work_cases()

    def _release_corrections(self):
        clerk = self.town.clerk
        rows = clerk.rows("billing/correctionitem", "state__exact=tried")
        for url in dict.fromkeys(row["url"] for row in rows):
            with self.town.guarded():
                page = clerk.get(url)
                page.submit(page.forms()[-1])
            for row in rows:
                if row["url"] == url:
                    change = f"{row['old_kwh']} to {row['new_kwh']} kWh. {clerk.said}"
                    self.town.note(self.town.households[row["account"]], "correction released", change)

    def _work_cases(self):
        rows = self.town.clerk.rows("clarifications/clarification")
        keys = [(self.town.households[row["account"]], row["page"]) for row in rows]
        self.attempts = Counter({key: self.attempts[key] for key in keys})
        for (household, cause), row in zip(keys, rows, strict=True):
            if (
                self.attempts[household, cause] < MOST_ATTEMPTS
                and household.site.meter_known_from <= self.today
            ):
                self.attempts[household, cause] += 1
                self.town.note(household, f"Klärfall worked on: {cause}", row["text"])
                with self.town.guarded(household):
                    self._work_on(household, self.town.clerk.get(row["url"]), cause)

    def _work_on(self, household, page, cause):
        clerk = self.town.clerk
        if cause == "Gesetzlicher Satz fehlt" and self.chance(0.5):
            self.town[PricingClerk].enter_rates(self.today.year)
        if not page.forms():
            return
        corrected, days = self._true_states(household, page)
        if not corrected and "release" in page.buttons() and self._is_read(household, cause):
            page.submit(wish="release")
            return
        day = self._day_to_read(household, page)
        new = register_fields(page, household.site, day) if day else {}
        if new:
            clerk.insist(page, **corrected, **new, date=day)
            days.append(day)
        else:
            clerk.insist(page, **corrected)
        for each in days:
            household.note_reading(each, self.today)
            self.town.note(household, "true reading entered", f"{household.site.states(each)} on {each}")

    def _is_read(self, household, cause):
        """A bill is released once a true reading stands behind it, or at the second look."""
        return self.attempts[household, cause] > 1 or self.today - max(household.true_readings) < 45 * DAY

    def _true_states(self, household, page):
        """New values for those of the readings shown that the household got wrong, and their days."""
        corrected, days = {}, []
        for field, about in page.fields("reading_"):
            day = german.find("{day}", about)
            if day in household.wrong_readings:
                states = household.site.states(day)
                corrected[field.name] = states[register_in(about, states)]
                days.append(day)
        return corrected, days

    def _day_to_read(self, household, page):
        eve = household.first_day - DAY
        day = min(self.today - DAY, household.last_day or self.today) if household.has_reading(eve) else eve
        return None if household.has_reading(day) else day
