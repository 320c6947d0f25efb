"""Changes prices, and enters each year's statutory rates, but only weeks into that year."""

from datetime import date
from decimal import Decimal

from tests.town import german
from tests.town.actors.post import Post
from tests.town.days import DAY, month_end
from tests.town.participant import Participant

LAST_YEAR_SHIPPED = 2026
# Invented, and near those of 2026.
RATES = {"kwkg": "0,45", "grid_surcharge": "1,56", "offshore": "0,95", "co2_price": "65", "base_rate": "1,5"}
TARIFFS = ("Strom Basis", "Erdgas Basis", "Strom Natur", "Erdgas Online", "Strom Wärmespeicher")


class PricingClerk(Participant):
    def on_start(self):
        town = self.town
        self.rates_known_until = LAST_YEAR_SHIPPED
        for year in range(LAST_YEAR_SHIPPED + 1, town.end.year + 1):
            day = date(year, 1, 20) + self.random.randrange(25) * DAY
            town.plan_for_clerk(day, lambda _, year=year: self.enter_rates(year), None)
        day = town.start + self.random.randint(2, 9) * DAY
        while day < town.end:
            town.plan_for_clerk(day, self._change_prices, None)
            day += self.random.randint(120, 300) * DAY

    def enter_rates(self, year):
        if year <= self.rates_known_until:
            return
        self.rates_known_until = year
        for code, value in RATES.items():
            page = self.town.clerk.get("/admin/tariffs/statutoryrate/add/")
            page.submit(
                code=code, valid_from=f"01.01.{year}", valid_to=f"31.12.{year}", value=value, source="Stadt"
            )
        self.town.note(None, "statutory rates entered")

    def _change_prices(self, _):
        clerk, name = self.town.clerk, self.random.choices(TARIFFS, (4, 2, 1, 1, 1))[0]
        row = clerk.get("/admin/tariffs/tariff/").tree.xpath(
            "//tr[.//a[normalize-space()=$name]]", name=name
        )[0]
        copy = clerk.get(row.xpath(".//a/@href[contains(., 'neue-preise')]")[0])
        valid_from = max(month_end(self.today + 55 * DAY) + DAY, date(2026, 2, 1))
        draft = clerk.get(copy.submit(valid_from=valid_from))
        factor, form = Decimal(self.random.choice(("0.92", "1.06", "1.15"))), draft.forms("valid_from")[0]
        shown = dict(form.form_values())
        prices = {
            field: german.amount(german.parse(value) * factor)
            for field, value in shown.items()
            if field.endswith("-net") and value and field.replace("-net", "-included") not in shown
        }
        draft.submit(form, **prices)
        clerk.get(draft.links("/preisaenderung/")[0]).submit(cause="Die Kosten der Beschaffung sind andere.")
        self.town.note(None, "price change published")
        self.town[Post].collect()
