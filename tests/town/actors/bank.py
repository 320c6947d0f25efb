"""Keeps the supplier's account: books transfers, carries out SEPA files, and returns or reverses some."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import count

from lxml import etree

from tests.town.days import DAY, bank_day_from, is_bank_day
from tests.town.participant import Participant
from tests.town.statements import status_report
from tests.town.world.booking import Booking, Kind, Order
from tests.town.world.household import Pays
from tests.town.world.population import iban

NO_FUNDS = ("AM04", "AM04", "MS03")
OTHER_REASONS = ("AC04", "MD06", "MS02", "MS02", "BE04", "RR01", "DNOR")


class Bank(Participant):
    def on_start(self):
        self.bookings, self.status_reports, self._serials = defaultdict(list), [], count(1)

    def _book(self, booking):
        booking.reference = f"{booking.day:%Y%m%d}{next(self._serials):07}"
        self.bookings[booking.day].append(booking)
        self.town.counts[f"bank: {booking.kind}"] += 1
        for household in booking.shares:
            household.bookings.append(booking)
            household.story.append((self.today, f"bank: {booking}"))
        return booking

    def transfer(self, name, account, purpose, shares):
        """One in seven is an instant transfer, which has its value at once, even on a day off."""
        is_instant = self.chance(0.15)
        day = bank_day_from(self.today if is_instant and not is_bank_day(self.today) else self.today + DAY)
        booking = Booking(Kind.TRANSFER, day, sum(shares.values()), name, account, purpose, shares)
        if is_instant and not is_bank_day(self.today):
            booking.value_day = self.today
        if self.chance(0.4):
            booking.end_to_end_id = f"{day:%Y%m%d}{self.random.randrange(10**10):010}"
        self._book(booking)
        if len(shares) == 1 and self.mishap(0.0005):
            self._reverse(booking)

    def on_day(self):
        if self.today.day == 1:
            day = bank_day_from(self.today + DAY)
            self._book(Booking(Kind.FOREIGN, day, Decimal("-49.90"), "Hausbank", iban(2), "Kontoführung"))

    def submit(self, xml):
        """Takes a pain.008 or pain.001."""
        root = etree.fromstring(xml)
        for payment in root.iterfind(".//{*}PmtInf"):
            orders = [
                self._order(payment, item) for item in payment.iter("{*}DrctDbtTxInf", "{*}CdtTrfTxInf")
            ]
            for order in orders:
                self.town.note(
                    order.household, "debit ordered" if order.is_debit else "refund ordered", str(order)
                )
                self.town.tell("on_order", order)
            payment_id = payment.findtext("{*}PmtInfId")
            rejected = [order for order in orders if order.is_debit and self.mishap(0.001)]
            if rejected:
                report = status_report.write(
                    root.findtext(".//{*}MsgId"), payment_id, rejected, "AC01", self.today
                )
                self.status_reports.append((report, rejected))
            batch = payment_id if len(orders) > 1 and not rejected and self.chance(0.6) else ""
            for order in orders:
                if order not in rejected:
                    self._carry_out(order, batch)

    def _order(self, payment, item):
        is_debit = item.tag.endswith("DrctDbtTxInf")
        party = "Dbtr" if is_debit else "Cdtr"
        day = payment.find("{*}ReqdColltnDt" if is_debit else "{*}ReqdExctnDt")
        purpose = item.findtext(".//{*}Ustrd")
        return Order(
            household=next(
                self.town.households[word] for word in purpose.split() if word in self.town.households
            ),
            is_debit=is_debit,
            day=date.fromisoformat("".join(day.itertext()).strip()),
            amount=Decimal(item.findtext(".//{*}InstdAmt")),
            name=item.findtext(f"{{*}}{party}/{{*}}Nm"),
            iban=item.findtext(f"{{*}}{party}Acct//{{*}}IBAN"),
            purpose=purpose,
            end_to_end_id=item.findtext(".//{*}EndToEndId"),
            mandate=item.findtext(".//{*}MndtId", ""),
        )

    def _carry_out(self, order, batch):
        amount = order.amount if order.is_debit else -order.amount
        booking = Booking(
            Kind.DEBIT if order.is_debit else Kind.REFUND,
            bank_day_from(max(order.day, self.today)),
            amount,
            order.name,
            order.iban,
            order.purpose,
            {order.household: amount},
            end_to_end_id=order.end_to_end_id,
            mandate=order.mandate,
            batch=batch,
        )
        self._book(booking)
        if not order.is_debit:
            if self.mishap(0.01):
                self._return(booking, "AC04", Decimal(0))
        elif order.household.pays is Pays.BY_SHAKY_DEBIT and self.mishap(0.08):
            self._return(booking, self.random.choice(NO_FUNDS), Decimal("3.00"))
        elif self.mishap(0.003):
            self._return(booking, self.random.choice(OTHER_REASONS), Decimal("4.50"))
        elif not batch and self.mishap(0.001):
            self._reverse(booking)

    def _return(self, booking, reason, charges):
        # A customer has eight weeks to object.
        days = self.random.randint(10, 50) if reason == "MD06" else self.random.randint(1, 4)
        self._undo(
            booking, Kind.RETURN, days, reason=reason, charges=charges, amount=-booking.amount - charges
        )

    def _reverse(self, booking):
        self._undo(booking, Kind.REVERSAL, self.random.randint(0, 2), amount=-booking.amount)

    def _undo(self, booking, kind, days, **changes):
        day = bank_day_from(booking.day + days * DAY)
        shares = {household: -amount for household, amount in booking.shares.items()}
        self._book(replace(booking, kind=kind, day=day, value_day=day, shares=shares, batch="", **changes))
