"""What a household has to pay, and when, by the letters that it has had."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from tests.town import german
from tests.town.days import MONTH, bank_day_from


class For(StrEnum):
    INSTALLMENT = "Abschlag"
    BILL = "Rechnung"
    RATE = "Rate"
    ARREARS = "Rückstand"
    REFUND = "Guthaben"


@dataclass(eq=False)
class Due:
    day: date
    amount: Decimal
    subject: For
    announced: date
    is_done: bool = False
    """The household has paid it, or it is in a SEPA file."""

    def __str__(self):
        return f"{self.subject} of {self.amount} on {self.day} (letter of {self.announced})"


class Demands:
    def __init__(self, due_day, skips_january, until):
        self.due_day, self.skips_january, self.until = due_day, skips_january, until
        self.dues, self.installment, self.first_installment = [], None, None
        self.refund = None
        """A refund that has been promised, with the last day for it."""
        self.last_day = date.max

    def open(self, *subjects):
        found = (due for due in self.dues if not due.is_done and (not subjects or due.subject in subjects))
        return sorted(found, key=lambda due: due.day)

    def falling_due(self, until):
        return [due for due in self.dues if due.day <= until and not due.is_done]

    def drop(self, dues):
        self.dues = [due for due in self.dues if due not in dues]

    def add(self, day, amount, subject, announced):
        if amount > 0:
            self.dues.append(Due(day, amount, subject, announced))

    def set_plan(self, listed, amount, announced):
        """These Abschläge replace those from their first day on, and `amount` goes on after them."""
        self.installment, self.first_installment = amount, self.first_installment or amount
        first = bank_day_from(listed[0][0])
        self.drop([due for due in self.open(For.INSTALLMENT) if bank_day_from(due.day) >= first])
        for day, each in listed:
            self._add_installment(day, each, announced)
        self._go_on_after(listed[-1][0], amount, announced)

    def _go_on_after(self, last_listed, amount, announced):
        day = last_listed.replace(day=self.due_day) + MONTH
        while day <= self.until:
            if not (self.skips_january and day.month == 1):
                self._add_installment(day, amount, announced)
            day += MONTH

    def _add_installment(self, day, amount, announced):
        known = (due for due in self.dues if due.subject is For.INSTALLMENT and abs((due.day - day).days) < 5)
        if self._is_supplied_for(day) and not any(known):
            self.add(day, amount, For.INSTALLMENT, announced)

    def _is_supplied_for(self, day):
        """A letter names the day of the debit, which may be some days after the Abschlag falls due."""
        return day.replace(day=min(day.day, self.due_day)) <= self.last_day

    def read(self, letter):
        if reader := getattr(self, f"_read_{letter.kind}", None):
            reader(letter)

    def _read_installment_plan(self, letter):
        if letter.dues:
            # A debit is listed with whatever else it collects on that day.
            own_parts = dict(german.find_all("Am {day} entfallen {euro} auf den Abschlag", letter.text))
            listed = [(day, own_parts.get(day, amount)) for day, amount in letter.dues]
            amount = letter.find("Ihr (?:neuer )?Abschlag: {euro}") or listed[-1][1]
            self._drop_postponed_installment(*listed[0], letter)
            self.set_plan(listed, amount, letter.sent)

    def _drop_postponed_installment(self, day, amount, letter):
        """An Abschlag that a new mandate had put off is listed again, for a still later day."""
        if not self._is_due_day(day):
            earlier = (due for due in self.open(For.ARREARS) if letter.written <= due.day <= day)
            self.drop([due for due in earlier if due.amount == amount][:1])

    def _is_due_day(self, day):
        return bank_day_from(day.replace(day=self.due_day)) == bank_day_from(day)

    _read_confirmation = _read_installment_plan

    def _read_mandate(self, letter):
        """It lists all that is still to be paid, whatever it is for."""
        if not letter.dues:
            return
        self.drop(self.open())
        for day, amount in letter.dues:
            self.add(day, amount, For.INSTALLMENT if self._is_due_day(day) else For.ARREARS, letter.sent)
        if self.installment and len(letter.dues) > 9:
            self._go_on_after(letter.dues[-1][0], self.installment, letter.sent)

    _read_goodwill = _read_mandate

    def _read_message(self, letter):
        if refund := letter.find("ein Guthaben von {euro}. Wir überweisen es bis zum {day}"):
            self.refund = Due(refund[1], refund[0], For.REFUND, letter.sent)
        if "Deshalb gilt jetzt, was hier steht" in letter.text:
            self._read_mandate(letter)
            refund = letter.find("Von Ihrem Guthaben bleiben {euro}. Wir zahlen sie bis zum {day}")
            needs_account = self.refund and self.refund.day == date.max
            self.refund = refund and Due(
                date.max if needs_account else refund[1], refund[0], For.REFUND, letter.sent
            )

    def _read_invoice(self, letter):
        if "Bitte zahlen Sie hierauf nichts" in letter.text:
            return
        if letter.dues:
            # Its credit may have paid an Abschlag that was about to fall due.
            self.drop([due for due in self.open(For.INSTALLMENT) if due.day >= letter.written])
        self._read_installment_plan(letter)
        if debits := german.find_all("(?:Wir buchen|und) {euro} am {day}", letter.text):
            self._drop_all_but_coming_installments(letter)
            for amount, day in debits:
                self.add(day, amount, For.BILL, letter.sent)
        elif due := letter.find("{euro} sind am {day} fällig"):
            self.add(due[1], due[0], For.BILL, letter.sent)
        elif day := letter.find("Fällig am {day}"):
            self.add(day, letter.to_pay, For.BILL, letter.sent)
        if "Ihr Guthaben:" in letter.text or "Diese Rechnung ist ausgeglichen" in letter.text:
            self._drop_all_but_coming_installments(letter)
        self.refund = None
        if by := letter.find("Wir (?:überweisen|zahlen) es bis zum {day}"):
            needs_account = "brauchen wir noch Ihre IBAN" in letter.text
            self._promise_refund(letter, date.max if needs_account else by)

    def _drop_all_but_coming_installments(self, letter):
        self.drop(
            [due for due in self.open() if due.subject is not For.INSTALLMENT or due.day < letter.written]
        )

    def _promise_refund(self, letter, day):
        self.refund = Due(day, letter.find("Ihr Guthaben: {euro}"), For.REFUND, letter.sent)

    def _read_cancellation(self, letter):
        self.drop(self.open(For.BILL))

    def _read_fee(self, letter):
        if letter.deadline:
            self.add(letter.deadline, letter.to_pay, For.BILL, letter.sent)

    def _read_account_request(self, letter):
        self._promise_refund(letter, date.max)

    def _read_price_change(self, letter):
        if amount := letter.find("Ihr Abschlag beträgt ab dann {euro}"):
            since = letter.find("zum {day} ändern sich")
            days = [due.day for due in self.open(For.INSTALLMENT) if due.day >= since]
            if days:
                self.set_plan([(days[0], amount)], amount, letter.sent)

    def _read_termination(self, letter):
        self.last_day = letter.find("Letzter Liefertag: {day}")
        self.drop([due for due in self.open(For.INSTALLMENT) if not self._is_supplied_for(due.day)])

    def _read_returned_debit(self, letter):
        if not letter.deadline:
            return
        self.drop([due for due in self.open() if due.day <= letter.written or due.subject is For.ARREARS])
        # Its sum holds the rates that it lists, even one that is not due yet.
        listed = {item.due for item in letter.items if item.text.startswith("Rate")}
        self.drop([due for due in self.open(For.RATE) if due.day in listed])
        self.add(letter.deadline, letter.to_pay, For.ARREARS, letter.sent)
        if "buchen wir am selben Tag ab" in letter.text:
            for due in self.open():
                if due.day <= letter.deadline:
                    due.day, due.announced = letter.deadline, letter.sent

    def _read_agreement(self, letter):
        self._drop_all_but_coming_installments(letter)
        for day, amount in letter.dues:
            self.add(day, amount, For.RATE, letter.sent)

    def _read_agreement_ended(self, letter):
        self.drop(self.open(For.RATE))
