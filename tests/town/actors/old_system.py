"""Keeps the books that the town starts from: debts, credits, securities and agreed rates."""

from decimal import Decimal

from tests.town.days import DAY, MONTH
from tests.town.participant import Participant
from tests.town.world.demands import For
from tests.town.world.household import Pays
from tests.town.world.old_books import OldBooks, OldItem


class OldSystem(Participant):
    def books_of(self, household):
        """Invents the account, and tells the household what it knows of it."""
        books = OldBooks()
        if household.first_day == self.town.start:
            return books
        if household.pays is Pays.RARELY or self.mishap(0.03):
            self._leave_debts(household, books)
        elif not household.has_mandate and self.mishap(0.03):
            books.items.append(self._item(household, "Guthaben", self._euros(5, 40), days_ago=30))
        if household.pays is Pays.RARELY and self.chance(0.3):
            books.items.append(self._item(household, "Sicherheit", self._euros(100, 300), days_ago=200))
        return books

    def _euros(self, least, most):
        return Decimal(self.random.randrange(least * 100, most * 100)) / 100

    def _item(self, household, kind, amount, *, days_ago, is_reminded=False):
        due = self.today - days_ago * DAY
        reminded_on = due + 14 * DAY if is_reminded else None
        return OldItem(f"ALT-{kind[0]}{household.number[4:]}", kind, due, amount, reminded_on)

    def _leave_debts(self, household, books):
        is_reminded = not household.has_mandate and self.chance(0.5)
        days_ago = self.random.randint(20, 90)
        bill = self._euros(40, 600)
        books.items.append(
            self._item(household, "Rechnung", bill, days_ago=days_ago, is_reminded=is_reminded)
        )
        if is_reminded:
            books.items.append(self._item(household, "Kosten", Decimal("2.50"), days_ago=days_ago - 14))
        if self.chance(0.4):
            self._agree_rates(household, books, is_reminded)
        elif household.paid_before_takeover and not household.has_mandate and self.chance(0.5):
            self._leave_last_installment(household, books)

    def _agree_rates(self, household, books, is_reminded):
        count, first = self.random.choice((2, 3, 6)), self.today.replace(day=28)
        rate = round(books.debts / count, 2)
        amounts = [rate] * (count - 1) + [books.debts - rate * (count - 1)]
        books.rates = [(first + n * MONTH, amount) for n, amount in enumerate(amounts)]
        household.has_agreement = is_reminded
        books.plan_kind = "Abwendungsvereinbarung" if is_reminded else "Ratenplan"
        for day, amount in books.rates:
            household.demands.add(day, amount, For.RATE, self.today)

    def _leave_last_installment(self, household, books):
        demands = household.demands
        due = (self.today - MONTH).replace(day=demands.due_day)
        if due >= household.first_day and not (demands.skips_january and due.month == 1):
            household.paid_before_takeover -= demands.installment
            days_ago = (self.today - due).days
            books.items.append(self._item(household, "Abschlag", demands.installment, days_ago=days_ago))
