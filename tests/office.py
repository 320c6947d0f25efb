"""The product as a script sees it: files in, commands, JSON out."""

import csv
import html
import json
from datetime import date
from io import StringIO
from itertools import count
from pathlib import Path

from django.core.management import call_command
from django.template.loader import render_to_string
from django.utils.html import strip_tags

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.validators import malo_check_digit
from zaehlwerk.documents.models import Document

CASES = Path(__file__).parent / "cases"
IBAN = "DE02120300000000202051"

on = date.fromisoformat


def malo_id(serial):
    digits = f"6{serial:09}"
    return digits + malo_check_digit(digits)


def with_mandate(number, signed="2024-01-01"):
    return {"IBAN": IBAN, "Mandatsreferenz": f"M-{number}", "Mandatsdatum": signed}


class Office:
    def __init__(self, folder):
        self.folder, self._serials = folder, count(1)

    def run(self, *arguments):
        output = StringIO()
        call_command(*map(str, arguments), stdout=output, stderr=StringIO())
        return output.getvalue()

    def file(self, content):
        """From bytes, text or a list of rows as dicts."""
        if isinstance(content, Path):
            return content
        if isinstance(content, list):
            text = StringIO()
            writer = csv.DictWriter(text, list({key: 1 for row in content for key in row}), delimiter=";")
            writer.writeheader()
            writer.writerows(content)
            content = text.getvalue()
        path = self.folder / f"file-{next(self._serials)}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def load(self, kind, content, day="2026-02-10", *options):
        return self.run("load", kind, self.file(content), "--date", day, *options)

    def preview(self, kind, content, day="2026-02-10"):
        return [json.loads(line) for line in self.load(kind, content, day, "--dry-run").splitlines()]

    def load_cases(self):
        for kind in ("contracts", "readings", "calorific-values"):
            self.load(kind, CASES / f"{kind}.csv")

    def row(self, number, start="2025-01-01", cutoff="2025-12-31", **columns):
        """A row of the contracts table. Its meter is Z-<number>."""
        return {
            "Vertragskonto": number,
            "Kundennummer": f"K-{number}",
            "Anrede": "Frau",
            "Vorname": "Erika",
            "Name": "Beispiel",
            "Straße": "Lindenweg",
            "Hausnummer": "1",
            "PLZ": "09999",
            "Ort": "Musterstadt",
            "MaLo-ID": malo_id(next(self._serials)),
            "Tarif": "strom-basis",
            "Lieferbeginn": start,
            "Nächste Abrechnung": cutoff,
            "Jahresverbrauch": 2500,
            "Zählernummer": f"Z-{number}",
            **columns,
        }

    def contract(self, number, start="2025-01-01", cutoff="2025-12-31", taken_over=None, **columns):
        """Takes over a contract whose meter stands at 1000 when supply starts."""
        day = taken_over or start
        self.load("contracts", [self.row(number, start, cutoff, **columns)], day)
        for register in columns.get("Zählwerke", "ET").split("+"):
            self.read(number, start, 1000, Art="Einzug", Zählwerk=register)
        return Contract.objects.get(number=number)

    def read(self, number, day, value, **columns):
        self.load("readings", [{"Zählernummer": f"Z-{number}", "Datum": day, "Stand": value, **columns}], day)

    def pay(self, number, day, amount, purpose=""):
        row = {"Vertragskonto": number, "Datum": day, "Betrag": amount, "Verwendungszweck": purpose}
        self.load("payments", [row], day)

    def night(self, day, since=None, only=None):
        options = [*(["--since", since] if since else []), *(["--only", only] if only else [])]
        return self.run("nightly", "--date", day, *options)

    def accounts(self, *numbers):
        lines = self.run("accounts", *numbers).splitlines()
        return {account["contract"]: account for account in map(json.loads, lines)}

    def account(self, number):
        return self.accounts(number)[number]

    def letter(self, number, kind):
        """The text of the latest letter of a kind."""
        document = Document.objects.filter(contract__number=number, kind=kind).latest("pk")
        context = {**document.content, "title": document.title, "date": document.date}
        page = render_to_string(f"letters/{kind}.html", context).replace("<td", " <td").replace("<br>", " ")
        return " ".join(html.unescape(strip_tags(page)).split())

    def audit(self):
        assert self.run("audit").startswith("Ohne Befund")
