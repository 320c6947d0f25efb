"""The first day: the supplier, the contracts and the last readings come from the old system."""

from pathlib import Path

from tests.town import german
from tests.town.days import DAY, month_end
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
        commands.load_table("contracts", [self._contract_row(each) for each in households])
        commands.load_table("readings", [row for each in households for row in self._reading_rows(each)])
        for household in households:
            town.note(household, "taken over", f"Abschlag {household.demands.installment}")
            town.admit(household)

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
            }
        return row

    def _reading_rows(self, household):
        site, eve = household.site, household.first_day - DAY
        household.note_reading(eve, self.today)
        if self._is_new(household):
            return reading_rows(site, household.first_day, "Einzug", states=site.states(eve))
        return reading_rows(site, eve - 365 * DAY) + reading_rows(site, eve)
