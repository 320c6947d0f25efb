"""Contract A's bills, made through the commands and read back from their documents."""

from decimal import Decimal

from tests.office import on
from zaehlwerk.billing.models import Bill
from zaehlwerk.core.period import DAY

YEAR_2024 = "2024-01-01", "2024-12-31"
YEAR_2025 = "2025-01-01", "2025-12-31"

LINEAR = {"Gewichtung": "linear"}
HEATING = {"Tarif": "strom-waerme", "Zählwerke": "HT+NT"}
GAS = {"Tarif": "gas-basis", "Zustandszahl": 1, "Brennwertbezirk": "Nord"}


def calorific_values(office, year, values=(10,) * 12):
    rows = [{"Bezirk": "Nord", "Monat": f"{year}-{n}", "Brennwert": v} for n, v in enumerate(values, 1) if v]
    office.load("calorific-values", rows)


def bill(office, period, closing, **columns):
    """Bills a meter that ran from 1000 to `closing`, or to a pair of states for HT and NT."""
    office.contract("A", *period, **columns)
    states = zip(("HT", "NT"), closing, strict=True) if isinstance(closing, tuple) else [("ET", closing)]
    for register, value in states:
        office.read("A", period[1], value, Zählwerk=register)
    return run(office, on(period[1]) + DAY)


def run(office, day, number="A"):
    office.night(day, only="billing")
    return Outcome(office.account(number))


class Outcome:
    def __init__(self, account):
        self.account, self.invoices = account, account["invoices"]
        self.reasons = [case["reason"] for case in account["clarifications"]]

    def __getitem__(self, key):
        return self.invoices[-1][key]

    @property
    def printed(self):
        return Bill.objects.get(number=self["number"]).document.content["bill"]

    @property
    def lines(self):
        return [(line["name"], line["net"]) for line in self.printed["lines"]]

    def charged(self, name):
        return [net for each, net in self.lines if each == name]

    @property
    def taxes(self):
        return {int(tax["rate"]): (tax["net"], tax["vat"]) for tax in self.printed["taxes"]}

    @property
    def kwh(self):
        """For each slice, meter and register."""
        return [part["kwh"] for part in self.printed["quantity"]["segments"]]

    def states(self, end):
        parts = self.printed["quantity"]["segments"]
        return [(Decimal(part[end]["value"]), part[end]["source"]) for part in parts]
