"""Downloads statements, days late at times, in whatever format, and overlapping the last ones."""

import zipfile
from decimal import Decimal
from functools import partial
from io import BytesIO

from tests.town.actors.bank import Bank
from tests.town.days import DAY, between, is_werktag, month_end
from tests.town.participant import Participant
from tests.town.statements import camt, mt940, tables
from tests.town.statements.entries import Statement


def zipped_with_details(statement):
    archive = BytesIO()
    batches = [entry for entry in statement.entries if entry.first.batch]
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("053.xml", camt.write(statement, with_details=False))
        if batches:
            files.writestr(
                "054.xml", camt.write(Statement(statement.first_day, statement.last_day, 0, batches), "054")
            )
    return archive.getvalue()


FORMATS = {
    "camt.053": camt.write,
    "camt.053 v02": partial(camt.write, version=2),
    "camt.052": partial(camt.write, kind="052"),
    "terse camt.052": partial(camt.write, kind="052", is_terse=True),
    "ZIP of camt.053 and camt.054": zipped_with_details,
    "MT940": mt940.write,
    "MT940 without entry dates": partial(mt940.write, with_entry_date=False),
    "Sparkasse CSV": tables.sparkasse,
    "Sparkasse CSV saved by Excel": partial(tables.sparkasse, saved_by_excel=True),
    "Volksbank CSV": tables.volksbank,
}


class StatementLoader(Participant):
    def on_start(self):
        self.loaded_until, self._away_until = self.today - DAY, self.today
        self.open_month = self.today.replace(day=1)
        """The accountant wants no statement beyond this month until it is closed."""
        self._balances = {self.loaded_until: Decimal(50_000)}

    def on_day(self):
        if not is_werktag(self.today):
            return
        self._load_status_reports()
        if self.chance(0.03):
            self._away_until = self.today + self.random.randint(1, 4) * DAY
        last = min(self.today - DAY, month_end(self.open_month))
        if self.today > self._away_until and last > self.loaded_until:
            overlap = self.random.choices((0, 1, 2, 4), (60, 20, 12, 8))[0]
            self._load(max(self.loaded_until + DAY - overlap * DAY, self.town.start), last)

    def _load_status_reports(self):
        reports = self.town[Bank].status_reports
        while reports:
            report, orders = reports.pop(0)
            for order in orders:
                self.town.note(order.household, "debit rejected by pain.002", str(order))
            with self.town.guarded(orders[0].household):
                self.town.commands.load("bank", report)

    def _load(self, first, last):
        bookings = []
        for day in between(first, last):
            of_the_day = self.town[Bank].bookings[day]
            self._balances[day] = self._balances[day - DAY] + sum(each.amount for each in of_the_day)
            bookings += of_the_day
        if bookings:
            name = self.random.choice(list(FORMATS))
            statement = Statement.of(bookings, first, last, self._balances[first - DAY])
            self.town.commands.load("bank", FORMATS[name](statement))
            self.town.note(None, f"statement: {name}")
            for booking in bookings:
                booking.is_loaded = True
                for household in booking.shares:
                    household.story.append(
                        (self.today, f"  {booking.amount} of {booking.day} loaded as {name}")
                    )
        self.loaded_until = last
