"""Closes each month in the first week of the next."""

from tests.town.actors.statement_loader import StatementLoader
from tests.town.days import DAY, MONTH, is_werktag
from tests.town.participant import Participant


class Accountant(Participant):
    def on_start(self):
        self._month = self.today.replace(day=1)
        self._plan()
        self.town.clerk.get("/admin/accounting/client/add/").submit(adviser_number=1001, number=1)

    def _plan(self):
        self._closing_day = self._month + MONTH + self.random.choice((0, 1, 1, 2, 4)) * DAY

    def on_day(self):
        if self.today < self._closing_day or not is_werktag(self.today):
            return
        town, month, accounts = self.town, self._month, self.town.commands.accounts()
        self._month = town[StatementLoader].open_month = month + MONTH
        self._plan()
        town.tell("on_review", accounts)
        page = town.clerk.get(f"/admin/monat/?monat={month:%Y-%m}")
        town.clerk.insist(page)
        town.note(None, "month closed")
        town.tell("on_month_closed", month, town.clerk.get(page.url), accounts)
