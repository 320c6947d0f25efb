"""Releases SEPA files, assigns waiting bank lines and looks after bank details, late at times."""

from collections import Counter

from tests.town import german
from tests.town.actors.bank import Bank
from tests.town.actors.service_clerk import ServiceClerk
from tests.town.days import DAY, is_werktag
from tests.town.doors.errors import RefusedError
from tests.town.participant import Participant
from tests.town.waiting_list import waiting_lines
from tests.town.world.booking import Kind
from tests.town.world.household import Pays
from tests.town.world.money import credits_shown, true_credits


class PaymentsClerk(Participant):
    def on_start(self):
        self._away_until = self._next_list_day = self.today - DAY

    def on_letter(self, household, letter):
        soon = letter.arrives + self.random.randint(1, 12) * DAY
        if letter.kind == "account_request":
            self.town.plan_for_clerk(soon, self._enter_payout_account, household)
        elif "Wir buchen vorerst nicht mehr ab" in letter.text and self.chance(0.6):
            self.town.plan_for_clerk(soon + self.random.randint(0, 40) * DAY, self._enter_mandate, household)
        elif letter.kind == "confirmation" and household.pays in (Pays.BY_DEBIT, Pays.BY_SHAKY_DEBIT):
            self.town.plan_for_clerk(soon, self._enter_mandate, household)

    def _enter_payout_account(self, household):
        self.town.clerk.job(household.number, "auszahlungskonto").submit(iban=household.iban)
        self.town.note(household, "payout account entered")
        self._approve()

    def _enter_mandate(self, household):
        if household in self.town[ServiceClerk].unsettled_estates:
            return
        if household.last_day is None and not household.has_mandate:
            self.town.clerk.job(household.number, "mandat").submit(iban=household.iban)
            household.has_mandate = True
            self.town.note(household, "mandate entered")

    def _approve(self):
        second = self.town.second_clerk
        for row in second.rows("payments/approval", "stand=offen"):
            second.get(row["url"]).submit()
            self.town.note(None, "second person approves")

    def on_day(self):
        if not is_werktag(self.today):
            return
        if self.chance(0.015):
            self._away_until = self.today + self.random.randint(0, 6) * DAY
        if self.today <= self._away_until:
            self.town.delays.add(self.today)
            return
        with self.town.guarded():
            self._release_files()
        if self.today >= self._next_list_day:
            self._next_list_day = self.today + self.random.choice((2, 4, 7, 7, 20)) * DAY
            self.work_waiting_list()

    def _release_files(self):
        clerk = self.town.clerk
        page = clerk.get("/admin/sepa/")
        forms = page.forms("direction", "date")
        for form in forms:
            try:
                page.submit(form)
            except RefusedError as error:
                if "nichts mehr offen" not in str(error) and "zweite Person" not in str(error):
                    raise
        if forms:
            page = clerk.get("/admin/sepa/")
            for link in page.links("/admin/sepa-datei/"):
                self.town[Bank].submit(clerk.get(link).content)
            if page.forms("direction", "date"):
                self._approve()

    def work_waiting_list(self):
        for line in waiting_lines(self.town.clerk, self.town[Bank].bookings):
            household = next((each for booking in line.bookings for each in booking.shares), None)
            with self.town.guarded(household):
                self._settle(line)

    def _settle(self, line):
        """The clerk rings the payer or the bank, and so learns the truth."""
        if not line.bookings and line.is_sum_of_a_file:
            # Every statement that the town loads has shown its sums once already.
            self.town.clerk.get(line.url).submit(wish="duplicate")
            self.town.note(None, "sum of a file confirmed as a duplicate", line.text)
            return
        if not line.bookings:
            self.town.fail("A bank line waits that the bank never booked so", None, line.text)
            return
        page = self.town.clerk.get(line.url)
        lacking = next((each for each in line.bookings if self._is_lacking(each)), None)
        if lacking and "separate" in page.buttons():
            page.submit(wish="separate")
            self.town.note(next(iter(lacking.shares)), "possible duplicate booked", line.text)
            return
        if not (page.has("account_0") or "duplicate" in page.buttons()):
            return
        if lacking is None:
            page.submit(wish="duplicate" if "duplicate" in page.buttons() else "set_aside")
            for household in line.bookings[0].shares:
                self.town.note(household, "waiting line set aside", line.text)
            return
        values = {}
        for row, (household, amount) in enumerate(lacking.shares.items()):
            values[f"account_{row}"] = household.number
            values[f"amount_{row}"] = german.amount(amount) if len(lacking.shares) > 1 else ""
            self.town.note(household, "waiting line assigned", line.text)
        page.submit(**values)

    def _is_lacking(self, booking):
        if not booking.shares:
            return False
        household, amount = next(iter(booking.shares.items()))
        shown = Counter(credits_shown(self.town.commands.account(household.number)))
        if booking.kind is Kind.REFUND:
            return False
        return Counter(true_credits(household))[amount] > shown[amount]
