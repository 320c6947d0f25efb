"""An old system's export, for a supplier that switches on 1 January 2026."""

import json
from decimal import Decimal
from io import StringIO

from django.core.management import CommandError, call_command

from tests.office import Office
from zaehlwerk.contracts.models import Contract

SWITCH = "2026-01-01"
# A year of 3,650 kWh costs (3650 × 0.25 + 120) × 1.19 = 1,228.68 € at the first prices.
TARIFFS = """
[tariffs.flex]
name = "Strom Flex"
commodity = "electricity"
supply = "special"
terms = "a"
notice = { months = 1 }
bonuses = [
  { name = "Sofortbonus", kind = "instant", gross = 50, days = 60 },
  { name = "Treuebonus", kind = "loyalty", gross = 119, months = 12 },
]

[[tariffs.flex.versions]]
valid_from = 2020-01-01
prices = [
  { name = "Arbeitspreis", unit = "ct/kWh", net = 25 },
  { name = "Grundpreis", unit = "EUR/a", net = 120 },
]

[tariffs.fix]
name = "Strom Fix 24"
commodity = "electricity"
supply = "special"
terms = "a"
first_term_months = 24
guarantee_months = 24
notice = { months = 1 }

[[tariffs.fix.versions]]
valid_from = 2023-01-01
prices = [
  { name = "Arbeitspreis", unit = "ct/kWh", net = 20 },
  { name = "Grundpreis", unit = "EUR/a", net = 120 },
]

[[tariffs.fix.versions]]
valid_from = 2024-01-01
prices = [
  { name = "Arbeitspreis", unit = "ct/kWh", net = 25 },
  { name = "Grundpreis", unit = "EUR/a", net = 120 },
]

[[tariffs.fix.versions]]
valid_from = 2025-07-01
prices = [
  { name = "Arbeitspreis", unit = "ct/kWh", net = 35 },
  { name = "Grundpreis", unit = "EUR/a", net = 120 },
]
"""
MANDATE = {"IBAN": "DE02120300000000202051", "Mandatsreferenz": "M-1", "Mandatsdatum": "2025-01-01"}


def item(beleg, art, due, amount, contract="A", **columns):
    return {"Vertragskonto": contract, "Beleg": beleg, "Art": art, "Fällig": due, "Betrag": amount, **columns}


def rates(art, amount, *days, contract="A"):
    return [{"Vertragskonto": contract, "Art": art, "Fällig": day, "Betrag": amount} for day in days]


def old_bill(number, start, end, kwh, gross, contract="A", **columns):
    row = {"Vertragskonto": contract, "Nummer": number, "Von": start, "Bis": end}
    return row | {"kWh": kwh, "Brutto": gross, **columns}


class Switch(Office):
    def running(self, number="A", **columns):
        """A row whose year 2025 is ours to bill."""
        usual = {"Tarif": "flex", "Abgerechnet bis": "2024-12-31", "Jahresverbrauch": 3650, "Abschlag": 100}
        return self.row(number, "2022-01-01", "2025-12-31", **usual | columns)

    def billed(self, number="A", **columns):
        """A row whose next bill is a year away."""
        return self.running(
            number, **{"Abgerechnet bis": "2025-12-31", "Nächste Abrechnung": "2026-12-31"} | columns
        )

    def ended(self, number="A", **columns):
        return self.running(
            number, **{"Abgerechnet bis": "2025-10-31", "Lieferende": "2025-10-31", "Abschlag": ""} | columns
        )

    def take(self, kind, rows, day=SWITCH):
        return self.load(kind, rows, day)

    def read_year(self, meter="Z-A", first=1000, last=4650, **columns):
        days = {"2024-12-31": first, "2025-12-31": last}
        self.take(
            "readings",
            [{"Zählernummer": meter, "Datum": day, "Stand": state, **columns} for day, state in days.items()],
        )

    def notes(self, kind, rows, day=SWITCH):
        return self.attempt("load", kind, self.file(rows), "--date", day)[1]

    def attempt(self, *arguments):
        """Returns the JSON lines, the notes, and the message that the command failed with."""
        output, errors, refusal = StringIO(), StringIO(), None
        try:
            call_command(*map(str, arguments), stdout=output, stderr=errors)
        except CommandError as error:
            refusal = str(error)
        lines = [json.loads(line) for line in output.getvalue().splitlines() if line.startswith("{")]
        return lines, errors.getvalue(), refusal

    def open_items(self, number="A"):
        return [
            (each["kind"], each["open"]) for each in self.account(number)["items"] if Decimal(each["open"])
        ]

    def letter_kinds(self, number="A"):
        return [each["kind"] for each in self.account(number)["letters"]]

    def bill(self, number="A"):
        [bill] = [
            each
            for each in self.account(number)["invoices"]
            if each["kind"] != "cancellation" and not each["cancelled"]
        ]
        return bill

    @staticmethod
    def stored(number="A"):
        return Contract.objects.get(number=number)
