"""Households without a mandate, each paying by its own habit what the letters ask for."""

from tests.town.actors.bank import Bank
from tests.town.days import DAY
from tests.town.participant import Participant
from tests.town.world.demands import For
from tests.town.world.household import Pays

MONTHS_AHEAD = 6


class Payers(Participant):
    def on_day(self):
        # Looking every other day halves the cost, and makes some pay a day or two early.
        half = self.today.toordinal() % 2
        for household in list(self.town.households.values())[half::2]:
            if not household.has_mandate:
                for due in household.demands.falling_due(self.today + 3 * DAY):
                    with self.town.guarded(household):
                        self._meet(household, due)

    def _meet(self, household, due):
        if due.is_done:
            return
        is_installment = due.subject is For.INSTALLMENT
        if household.pays is Pays.THROUGH_JOBCENTER and is_installment:
            return
        due.is_done = True
        amount, purpose = due.amount, self._purpose(household, due)
        match household.pays:
            case Pays.RARELY if self.chance(0.25 if household.has_agreement else 0.8):
                if not household.has_agreement or self.chance(0.3):
                    self.town.note(household, "does not pay", str(due))
                    return
            case Pays.LATE:
                self.town.plan(
                    due.day + self.random.choice((2, 4, 5, 6, 6, 12)) * DAY,
                    self.pay,
                    household,
                    amount,
                    purpose,
                )
                return
            case Pays.TWICE if self.mishap(0.1):
                self.pay(household, amount, purpose)
            case Pays.OLD_AMOUNT if is_installment:
                amount, purpose = household.demands.first_installment, f"Dauerauftrag {household.number}"
            case Pays.AHEAD if is_installment:
                ahead = household.demands.open(For.INSTALLMENT)[: MONTHS_AHEAD - 1]
                for each in ahead:
                    each.is_done = True
                amount += sum(each.amount for each in ahead)
                purpose = f"Abschläge im Voraus {household.number}"
        self.pay(household, amount, purpose)

    def _purpose(self, household, due):
        if self.mishap(0.004):
            return self.random.choice(("Strom", "Stadtwerke", f"{household.name} {household.site.street}"))
        return f"{due.subject} {household.number}"

    def pay(self, household, amount, purpose):
        self.town[Bank].transfer(household.full_name, household.iban, purpose, {household: amount})

    def on_letter(self, household, letter):
        if "Wir buchen vorerst nicht mehr ab" in letter.text or "mandat nicht mehr" in letter.text:
            household.has_mandate = False
        if letter.kind == "reminder" and household.pays is not Pays.RARELY:
            day = self.random.choice((letter.arrives + DAY, letter.deadline - 3 * DAY))
            self.town.plan(
                day, self.pay, household, letter.to_pay, f"Vertragskonto {household.number} Mahnung"
            )
