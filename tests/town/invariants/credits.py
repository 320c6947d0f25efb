"""Each real booking is credited once, to its payer or to the waiting list."""

from collections import Counter
from decimal import Decimal

from tests.town.actors.bank import Bank
from tests.town.participant import Participant
from tests.town.waiting_list import waiting_lines
from tests.town.world.booking import Kind
from tests.town.world.money import credits_shown, true_credits


class Credits(Participant):
    def on_review(self, accounts):
        waiting = {}
        for line in waiting_lines(self.town.clerk, self.town[Bank].bookings):
            shares = {share for booking in line.bookings for share in booking.shares.items()}
            for household, amount in shares:
                waiting.setdefault(household, Counter())[amount] += 1
        for number, household in self.town.households.items():
            self._compare(household, accounts[number], waiting.get(household, Counter()))

    def _compare(self, household, account, waiting):
        true, shown = Counter(true_credits(household)), Counter(credits_shown(account))
        surplus, lacking = shown - true, true - shown - waiting
        # A booking and its Storno may both be left out.
        for booking in household.bookings:
            amount = booking.shares[household]
            if booking.kind is Kind.REVERSAL and lacking[amount] and lacking[-amount]:
                lacking -= Counter((amount, -amount))
        if surplus:
            self.town.fail("Money is posted twice, or to the wrong account", household, _listed(surplus))
        if lacking:
            self.town.fail("A booking is neither posted nor waiting", household, _listed(lacking))
        refunded = -sum(each.amount for each in household.bookings if each.kind is Kind.REFUND)
        posted = sum(Decimal(item["amount"]) for item in account["items"] if item["kind"] == "refund")
        if posted != refunded:
            self.town.fail("Refunds posted and paid differ", household, f"{posted} posted, {refunded} paid")


def _listed(amounts):
    return ", ".join(map(str, amounts.elements()))
