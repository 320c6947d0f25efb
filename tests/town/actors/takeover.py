"""The first day: the clerks load the old system's export, mend a mistake in it, and reconcile."""

import json
from decimal import Decimal
from pathlib import Path

from tests.town import german
from tests.town.actors.old_system import OldSystem
from tests.town.days import DAY, MONTH, month_end
from tests.town.participant import Participant
from tests.town.world.site import CALORIFIC_VALUE, STATE_NUMBER

SUPPLIER = Path(__file__).parents[2] / "cases" / "supplier.toml"


def reading_rows(site, day, kind="Ablesung", meter=None, states=None):
    meter = meter or site.meter_on(day)
    return [
        {"Zählernummer": meter.number, "Zählwerk": register, "Datum": day, "Stand": state, "Art": kind}
        for register, state in (states or site.states(day, meter)).items()
    ]


class Takeover(Participant):
    def on_start(self):
        town, commands = self.town, self.town.commands
        households = [town.population.settled() for _ in range(town.size)]
        for household in households:
            if self.mishap(0.05):
                household.email = f"{household.number}@post.example"
        commands.load("supplier", SUPPLIER.read_bytes())
        months = (month_end(town.start, n) for n in range(-15, 12 * (town.end.year - town.start.year + 1)))
        value = f"{CALORIFIC_VALUE:.3f}".replace(".", ",")
        commands.load_table(
            "calorific-values",
            [{"Bezirk": "Nord", "Monat": f"{day:%Y-%m}", "Brennwert": value} for day in months],
        )
        books = {each: town[OldSystem].books_of(each) for each in households}
        contracts = [self._contract_row(each) for each in households]
        commands.load_table("contracts", [self._mistyped(row) for row in contracts])
        commands.load_table("readings", [row for each in households for row in self._reading_rows(each)])
        self._load_books(books)
        # The corrected export, and all the rest once more.
        commands.load_table("contracts", contracts)
        self._load_books(books)
        self._reconcile(books)
        for household in households:
            town.note(
                household, "taken over", f"Abschlag {household.demands.installment}, {books[household]}"
            )
            town.admit(household)

    def _mistyped(self, row):
        if not self.mishap(0.02):
            return row
        return row | self.random.choice(({"Abschlag": "999,00"}, {"Gezahlte Abschläge": "1,00"}))

    def _load_books(self, books):
        tables = {"open-items": [], "payment-plans": [], "old-bills": []}
        for household, each in books.items():
            account = {"Vertragskonto": household.number}
            tables["open-items"] += [account | _item_row(item) for item in each.items]
            tables["payment-plans"] += [
                account | {"Art": each.plan_kind, "Fällig": day, "Betrag": german.amount(amount)}
                for day, amount in each.rates
            ]
            if not self._is_new(household):
                tables["old-bills"].append(account | _old_bill_row(household))
        for kind, rows in tables.items():
            if rows:
                self.town.commands.load_table(kind, rows)

    def _reconcile(self, books):
        rows = [
            {"Vertragskonto": household.number, "Saldo": german.amount(each.balance)}
            for household, each in books.items()
        ]
        sums = json.loads(self.town.commands.run("reconcile", self.town.commands.table_file(rows)))
        true = {
            "contracts": len(books),
            "receivables": sum(each.debts for each in books.values()),
            "credits": sum(each.total("Guthaben") for each in books.values()),
            "securities": sum(each.total("Sicherheit") for each in books.values()),
            "paid_installments": sum(household.paid_before_takeover for household in books),
        }
        for name, amount in true.items():
            if Decimal(sums[name]) != amount:
                detail = f"{name}: {sums[name]} taken over, {amount} in the old books"
                self.town.fail("The takeover differs from the old system's books", None, detail)

    def _is_new(self, household):
        return household.first_day == self.town.start

    def _contract_row(self, household):
        site, meter = household.site, household.site.meters[0]
        row = {
            "Vertragskonto": household.number,
            "Kundennummer": f"K{household.number[4:]}",
            "Vorname": household.first_name,
            "Name": household.name,
            "E-Mail": household.email,
            "Versand": "E-Mail" if household.email and self.chance(0.5) else "Post",
            "Straße": site.street,
            "Hausnummer": site.house_number,
            "PLZ": "09999",
            "Ort": "Musterstadt",
            "MaLo-ID": site.malo_id,
            "MeLo-ID": site.melo_id,
            "Tarif": household.tariff,
            "Lieferbeginn": household.first_day,
            "Nächste Abrechnung": household.cutoff,
            "Turnus": household.interval_months,
            "Jahresverbrauch": household.expected_kwh,
            "Abschlag": german.amount(household.demands.installment),
            "Gezahlte Abschläge": german.amount(household.paid_before_takeover),
            "Zählernummer": meter.number,
            "Zählwerke": "+".join(site.shares),
            "Stellen": meter.digits,
        }
        if not self._is_new(household):
            row |= {"Lieferbeginn": meter.since + DAY, "Abgerechnet bis": household.first_day - DAY}
        if site.is_gas:
            row |= {"Zustandszahl": f"{STATE_NUMBER:.4f}".replace(".", ","), "Brennwertbezirk": "Nord"}
        if household.has_mandate:
            row |= {
                "IBAN": household.iban,
                "Mandatsreferenz": f"M-{household.number}",
                "Mandatsdatum": meter.since,
                "Letzter Einzug": "" if self._is_new(household) else self.today - MONTH,
            }
        return row

    def _reading_rows(self, household):
        site, eve = household.site, household.first_day - DAY
        household.note_reading(eve, self.today)
        if self._is_new(household):
            return reading_rows(site, household.first_day, "Einzug", states=site.states(eve))
        return reading_rows(site, eve - 365 * DAY) + reading_rows(site, eve)


def _item_row(item):
    return {
        "Beleg": item.reference,
        "Art": item.kind,
        "Fällig": item.due,
        "Betrag": german.amount(item.amount),
        "Gemahnt am": item.reminded_on,
    }


def _old_bill_row(household):
    last_day = household.first_day - DAY
    return {
        "Nummer": f"ALT-{household.number}",
        "Von": last_day - 364 * DAY,
        "Bis": last_day,
        "kWh": household.expected_kwh,
        "Brutto": german.amount(12 * household.demands.installment),
    }
