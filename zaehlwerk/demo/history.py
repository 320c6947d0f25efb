"""Plays the months before today, a day at a time."""

from calendar import TUESDAY
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from importlib.resources import files
from string import Template

from zaehlwerk.accounting.models import Client
from zaehlwerk.core.period import DAY, add_months
from zaehlwerk.demo import bank, old_system
from zaehlwerk.demo.files import load_rows, load_text
from zaehlwerk.demo.households import DISTRICT, Household, households
from zaehlwerk.demo.rates import add_stand_ins
from zaehlwerk.demo.town import Town
from zaehlwerk.operations.nightly.foreground import run_night
from zaehlwerk.tariffs.models import Tariff

DAYS = 150
# A run catches up on the nights before it, so one a week tells the same story sooner.
OFFICE_DAY = TUESDAY
# By their index: one never sends a reading, and one has used far more than expected.
SILENT, WASTEFUL = 10, 5


def take_over(portfolio: list[Household], day: date, today: date) -> None:
    set_up(day, today)
    load_rows("contracts", [each.row(day) for each in portfolio], day)
    load_rows("readings", [row for each in portfolio for row in each.readings(each.billed_until)], day)


def set_up(day: date, today: date) -> None:
    settings = Template(files(__package__).joinpath("supplier.toml").read_text(encoding="utf-8"))
    load_text("supplier", settings.substitute(last_year=today.year - 1, year_before=today.year - 2), day)
    add_stand_ins(today)
    values = [
        {"Bezirk": DISTRICT, "Monat": f"{month:%Y-%m}", "Brennwert": f"11,{420 + month.month * 37 % 130}"}
        for month in (add_months(today, -n) for n in range(1, 24))
    ]
    load_rows("calorific-values", values, day)


class History:
    def __init__(self, contracts: int, today: date) -> None:
        self.today, self.first_day = today, today - timedelta(days=DAYS)
        self.households = [
            replace(each, real_kwh=3 * each.real_kwh) if each.index == WASTEFUL else each
            for each in households(contracts, today, DAYS)
        ]

    def days(self) -> Iterator[date]:
        """Lives through each day before it yields it."""
        take_over(self.households, self.first_day, self.today)
        old_system.load_accounts(self.households, self.first_day)
        Tariff.objects.update(reviewed_on=self.first_day)
        Client.objects.create(adviser_number=1001, number=1)
        town = Town(self.households, self.today)
        unread = [each for each in self.households if each.index != SILENT]
        for day in (self.first_day + n * DAY for n in range(DAYS + 1)):
            if day.weekday() == OFFICE_DAY or day == self.today:
                due = [each for each in unread if each.cutoff <= day]
                unread = [each for each in unread if each.cutoff > day]
                load_rows("readings", [row for each in due for row in each.readings(each.cutoff)], day)
                run_night(day)
                town.work(day)
            if day == self.today:
                bank.report_twice(day)
            yield day
