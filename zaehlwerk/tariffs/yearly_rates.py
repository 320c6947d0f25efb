"""The statutory rates that are set anew for each year, and entering them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db import transaction

from zaehlwerk.core import german
from zaehlwerk.core.period import DAY
from zaehlwerk.tariffs.models import StatutoryRate
from zaehlwerk.tariffs.rates import RateCode, RateTable

# A slipped comma or a value in the wrong row is off by more than this.
LARGEST_UNQUESTIONED_CHANGE = Decimal("0.5")
# The Basiszinssatz lies around zero, where a ratio says nothing.
LARGEST_UNQUESTIONED_POINTS = 2

_SOURCES = {
    RateCode.KWKG: "§ 12 Abs. 1 EnFG",
    RateCode.GRID_SURCHARGE: "§ 19 Abs. 2 StromNEV",
    RateCode.OFFSHORE: "§ 12 Abs. 1 EnFG",
    RateCode.ELECTRICITY_TAX: "§ 3 StromStG",
    RateCode.CO2_PRICE: "§ 10 BEHG, § 4 CO2KostAufG",
    RateCode.ENERGY_TAX: "§ 2 Abs. 3 EnergieStG",
    RateCode.BASE_RATE: "§ 247 BGB",
}


@dataclass(frozen=True, slots=True)
class YearlyRate:
    """A rate that a year needs, or a tax that may change with it and then has no end."""

    code: RateCode
    valid_from: date
    valid_to: date | None

    def is_settled(self, rates: RateTable) -> bool:
        return not rates.is_provisional(self.code, self.valid_from)


def rates_of(year: int) -> dict[str, YearlyRate]:
    new_year, july, last_day = date(year, 1, 1), date(year, 7, 1), date(year, 12, 31)
    return {
        "kwkg": YearlyRate(RateCode.KWKG, new_year, last_day),
        "grid_surcharge": YearlyRate(RateCode.GRID_SURCHARGE, new_year, last_day),
        "offshore": YearlyRate(RateCode.OFFSHORE, new_year, last_day),
        "electricity_tax": YearlyRate(RateCode.ELECTRICITY_TAX, new_year, None),
        "co2_price": YearlyRate(RateCode.CO2_PRICE, new_year, last_day),
        "energy_tax": YearlyRate(RateCode.ENERGY_TAX, new_year, None),
        "base_rate": YearlyRate(RateCode.BASE_RATE, new_year, july - DAY),
        "base_rate_july": YearlyRate(RateCode.BASE_RATE, july, last_day),
    }


def year_to_enter(rates: RateTable, today: date) -> int:
    """Returns this year while it lacks a rate, and else the next."""
    is_complete = all(each.is_settled(rates) for each in rates_of(today.year).values())
    return today.year + 1 if is_complete else today.year


def question_about(rates: RateTable, code: RateCode, valid_from: date, value: Decimal) -> str | None:
    """Returns what to ask a clerk whose new rate is far from the one before, or None if it is near."""
    eve = valid_from - DAY
    if not rates.has_begun(code, eve):
        return None
    before = rates.value(code, eve)
    limit = (
        LARGEST_UNQUESTIONED_POINTS if code is RateCode.BASE_RATE else before * LARGEST_UNQUESTIONED_CHANGE
    )
    if abs(value - before) <= limit:
        return None
    return (
        f"„{code.label}“ springt am {german.day(valid_from)} von {german.number(before)} "
        f"auf {german.number(value)} {code.unit}."
    )


@transaction.atomic
def enter_rates(values: Mapping[YearlyRate, Decimal]) -> None:
    """Stores each rate, in place of one that begins on the same day."""
    for rate, value in values.items():
        stored = StatutoryRate.objects.filter(code=rate.code, valid_from=rate.valid_from).first()
        if stored is None:
            stored = StatutoryRate(code=rate.code, valid_from=rate.valid_from, valid_to=rate.valid_to)
        if stored.is_stand_in or not stored.source:
            stored.source = _SOURCES[rate.code]
        stored.value, stored.is_stand_in = value, False
        stored.full_clean()
        stored.save()
