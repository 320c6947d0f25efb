"""Each month's VAT equals a sum made here from bills, fees and money received (§ 13(1) Nr. 1a UStG)."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from tests.town import german
from tests.town.days import MONTH, month_end
from tests.town.doors.markup import text_of
from tests.town.participant import Participant

CENT = Decimal("0.01")


def vat_within(gross):
    """No run begins before 19 % held again for gas."""
    return (Decimal(gross) * 19 / 119).quantize(CENT, ROUND_HALF_UP)


class Vat(Participant):
    """When a month is closed, the product holds no statement beyond it, so the accounts show its end."""

    def on_start(self):
        self._declared, self._counted, self._fees = Decimal(0), set(), []

    def on_letter(self, household, letter):
        sign = {"fee": 1, "goodwill": -1}.get(letter.kind)
        if sign and (vat := letter.find(r"Umsatzsteuer 19 % {euro}")):
            self._fees.append((letter.written, sign * vat))

    def on_month_closed(self, month, page, accounts):
        last = month_end(month)
        self._check_bills(month, page, accounts)
        self._declared += german.find("Umsatzsteuer des Monats {euro}", page.text)
        owed = sum(vat for day, vat in self._fees if day <= last)
        leeway = Decimal(0)
        for number, household in self.town.households.items():
            vat, unsure = self._owed(household, accounts[number], last)
            owed, leeway = owed + vat, leeway + unsure
        if abs(self._declared - owed) > leeway:
            detail = f"up to {last}, {self._declared} is declared and {owed} ± {leeway} is owed"
            self.town.fail("The VAT is not that of bills, fees and money received", None, detail)
            self._declared = owed

    def _check_bills(self, month, page, accounts):
        """A bill counts in the month in which its period ends, or else in the first open one."""
        bills = [
            bill
            for account in accounts.values()
            for bill in account["invoices"]
            if bill["end"] < str(month + MONTH) and bill["number"] not in self._counted
        ]
        self._counted |= {bill["number"] for bill in bills}
        rows = [text_of(row) for row in page.tree.xpath("//tr[td[1]='Rechnungen und Stornos']")]
        shown = sum(german.find_all("{euro}", row)[-1] for row in rows)
        if shown != (expected := sum(Decimal(bill["vat"]) for bill in bills)):
            detail = f"{month:%Y-%m} shows {shown} for bills, and its {len(bills)} bills have {expected}"
            self.town.fail("A bill's VAT is in the wrong month", None, detail)

    def _owed(self, household, account, last):
        """All VAT of an account so far, and by how much rounding and the last few days may put that off."""
        counted = [bill for bill in account["invoices"] if bill["number"] in self._counted]
        valid = [bill for bill in counted if bill["kind"] != "cancellation" and not bill["cancelled"]]
        vat, leeway = sum(Decimal(bill["vat"]) for bill in counted), Decimal(0)
        if valid:
            # The old system has declared the VAT of what it received.
            vat -= vat_within(household.paid_before_takeover)
        if any(bill["kind"] == "final" for bill in valid):
            return vat, leeway
        billed_until = max((bill["end"] for bill in valid), default="")
        for item in account["items"]:
            amount, still_open = Decimal(item["amount"]), Decimal(item["open"])
            if item["kind"] == "installment" and item["due_date"] > billed_until and amount != still_open:
                vat += vat_within(amount - still_open)
                leeway += CENT if _is_paid_by_hand(household) else 0
                if date.fromisoformat(item["due_date"]) > last and _had_credit(account, last):
                    leeway += vat_within(amount - still_open)
            elif item["kind"] == "payment":
                vat += vat_within(-still_open)
                leeway += CENT
            elif item["kind"] == "refund" and item["due_date"] > str(last):
                # At the month's end it may still have been money paid ahead.
                leeway += vat_within(amount)
        return vat, leeway


def _is_paid_by_hand(household):
    """Then an Abschlag may be paid in parts, each rounded by itself."""
    return any(booking.kind == "transfer" for booking in household.bookings)


def _had_credit(account, last):
    """A bill's credit counts from the day on which it is set off, which may be after the month's end."""
    recent = str(last - 3 * MONTH)
    return any(
        each["kind"] == "invoice" and Decimal(each["amount"]) < 0 and each["due_date"] > recent
        for each in account["items"]
    )
