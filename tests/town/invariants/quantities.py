"""After a true reading, the billed kWh are the true ones."""

from datetime import date

from tests.town.days import DAY
from tests.town.participant import Participant

# For a correction to be proposed by the night and released by a clerk who is late.
TIME_TO_CORRECT = 30 * DAY
# So near a reading, the seasons cannot put an interpolation far off.
NEAR = 45 * DAY
# § 18(2) GVV
LONGEST_REACH = 3 * 365 * DAY


def valid_bills(account):
    bills = (each for each in account["invoices"] if each["kind"] != "cancellation" and not each["cancelled"])
    return sorted(bills, key=lambda bill: bill["end"])


class Quantities(Participant):
    def on_review(self, accounts):
        for number, household in self.town.households.items():
            if not accounts[number]["clarifications"]:
                self._compare(household, valid_bills(accounts[number]))

    def _compare(self, household, bills):
        known = {day for day, told in household.true_readings.items() if told <= self.today - TIME_TO_CORRECT}
        if household.first_day - DAY not in known:
            return
        site, billed = household.site, 0
        for count, bill in enumerate(bills, 1):
            billed, end = billed + bill["kwh"], date.fromisoformat(bill["end"])
            true = site.kwh(household.first_day, end)
            # Each slice of a gas bill is rounded to whole kWh.
            rounding = 2 * count if site.is_gas else 0
            later = min((day for day in known if day >= end), default=None)
            if later is None or any(end - 365 * DAY < day < later for day in household.wrong_readings):
                continue
            if date.fromisoformat(bill["start"]) < household.true_readings[later] - LONGEST_REACH:
                continue
            detail = f"{billed} kWh billed up to {end} ({bill['number']}), {true:.0f} used; read on {later}"
            if later == end and abs(billed - true) > rounding:
                self.town.fail("The billed kWh are not those read", household, detail)
            elif billed > site.kwh(household.first_day, later) + rounding:
                self.town.fail("More is billed than a later reading shows", household, detail)
            elif later - end <= NEAR and abs(billed - true) > self._leeway(site, bill, end, later):
                self.town.fail("An estimate stands that a true reading has disproved", household, detail)

    @staticmethod
    def _leeway(site, bill, end, later):
        """A tenth of the period, and half of what was used until the reading."""
        period = max(bill["kwh"], site.kwh(date.fromisoformat(bill["start"]), end))
        changed = any(end - 365 * DAY < since < later for since, _ in site.levels)
        return period / 10 + site.kwh(end + DAY, later) * (2 if changed else 0.5) + 2 * site.kwh_per_unit
