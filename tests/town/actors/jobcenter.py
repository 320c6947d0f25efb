"""Pays the Abschläge of many households from one account, and is careless with the purpose."""

from tests.town import german
from tests.town.actors.bank import Bank
from tests.town.days import month_end
from tests.town.participant import Participant
from tests.town.world.demands import For
from tests.town.world.household import Pays
from tests.town.world.population import iban

NAME, IBAN = "Jobcenter Musterstadt", iban(1)
PAYDAY = 25


class Jobcenter(Participant):
    def on_day(self):
        if self.today.day != PAYDAY:
            return
        shares = {}
        for household in self.town.households.values():
            if household.pays is Pays.THROUGH_JOBCENTER:
                for due in household.demands.falling_due(month_end(self.today, 1)):
                    if due.subject is For.INSTALLMENT:
                        due.is_done = True
                        shares[household] = shares.get(household, 0) + due.amount
        waiting = list(shares)
        while waiting:
            size = 3 if self.mishap(0.03) else 1
            self._pay({household: shares[household] for household in waiting[:size]})
            del waiting[:size]

    def _pay(self, shares):
        if len(shares) > 1:
            purpose = " ".join(
                f"{each.number} {german.amount(amount)} EUR" for each, amount in shares.items()
            )
            self.town[Bank].transfer(NAME, IBAN, purpose, shares)
        else:
            self.pay_for(*next(iter(shares.items())), "Abschlag")

    def pay_for(self, household, amount, cause):
        site = household.site
        if self.mishap(0.03):
            purpose = f"{household.name}, {household.first_name} {site.street} {site.house_number} {cause}"
        else:
            purpose = f"{household.number} {household.name} BG {self.random.randrange(10000, 99999)} {cause}"
        self.town[Bank].transfer(NAME, IBAN, purpose, {household: amount})
