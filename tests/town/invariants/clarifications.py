"""Every Klärfall has a way out, and every period is billed in the end."""

from datetime import date

from tests.town.actors.billing_clerk import MOST_ATTEMPTS, BillingClerk
from tests.town.days import DAY
from tests.town.invariants.quantities import valid_bills
from tests.town.participant import Participant

# For a reading request, an estimate, and a clerk who is late twice.
TIME_TO_BILL = 90 * DAY


class WayOut(Participant):
    def on_review(self, accounts):
        for (household, cause), attempts in self.town[BillingClerk].attempts.items():
            cases = accounts[household.number]["clarifications"]
            if attempts >= MOST_ATTEMPTS and cases:
                self.town.fail(f"No way out of the Klärfall '{cause}'", household, cases[0]["text"])
        for number, household in self.town.households.items():
            account = accounts[number]
            for case in account["clarifications"]:
                if case["reason"] == "internal_error":
                    self.town.fail("The night has failed on a contract", household, case["text"])
            if not account["clarifications"] and (end := self._unbilled(household, valid_bills(account))):
                self.town.fail("A period is neither billed nor a Klärfall", household, f"it ended by {end}")

    def _unbilled(self, household, bills):
        billed_until = date.fromisoformat(bills[-1]["end"]) if bills else household.first_day - DAY
        end = min(billed_until + 31 * household.interval_months * DAY, household.last_day or date.max)
        return end if billed_until < end < self.today - TIME_TO_BILL else None
