"""Statutory rates by date, as plain values."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.rounding import rounded
from zaehlwerk.core.vocabulary import Commodity, Term

GJ_PER_MWH = Decimal("3.6")
# Natural gas is billed by Brennwert, while its emission factor refers to the Heizwert (EBeV 2030).
HEIZWERT_PER_BRENNWERT = Decimal("0.903")


class RateCode(Term):
    VAT_ELECTRICITY = "vat_electricity", "Umsatzsteuer Strom"
    VAT_GAS = "vat_gas", "Umsatzsteuer Gas"
    ELECTRICITY_TAX = "electricity_tax", "Stromsteuer"
    EEG = "eeg", "EEG-Umlage"
    KWKG = "kwkg", "KWKG-Umlage"
    GRID_SURCHARGE = "grid_surcharge", "Aufschlag nach § 19 StromNEV"
    OFFSHORE = "offshore", "Offshore-Netzumlage"
    ABLAV = "ablav", "Umlage nach § 18 AbLaV"
    ENERGY_TAX = "energy_tax", "Energiesteuer"
    CO2_PRICE = "co2_price", "CO₂-Preis"
    EMISSION_FACTOR = "emission_factor", "Emissionsfaktor Erdgas"
    GAS_STORAGE = "gas_storage", "Gasspeicherumlage"
    BASE_RATE = "base_rate", "Basiszinssatz"

    @property
    def unit(self) -> str:
        return _UNITS.get(self, "ct/kWh")


_UNITS = {
    RateCode.VAT_ELECTRICITY: "%",
    RateCode.VAT_GAS: "%",
    RateCode.BASE_RATE: "%",
    RateCode.CO2_PRICE: "€/t",
    RateCode.EMISSION_FACTOR: "t/GJ",
}
VAT = {Commodity.ELECTRICITY: RateCode.VAT_ELECTRICITY, Commodity.GAS: RateCode.VAT_GAS}
LEVIES = {
    Commodity.ELECTRICITY: (
        RateCode.ELECTRICITY_TAX,
        RateCode.EEG,
        RateCode.KWKG,
        RateCode.GRID_SURCHARGE,
        RateCode.OFFSHORE,
        RateCode.ABLAV,
    ),
    Commodity.GAS: (RateCode.ENERGY_TAX, RateCode.CO2_PRICE, RateCode.GAS_STORAGE),
}


def codes_on_a_bill(commodity: Commodity) -> tuple[RateCode, ...]:
    """Returns the rates that a bill needs for each of its days, whether it charges or only itemises them."""
    behind_co2_cost = (RateCode.EMISSION_FACTOR,) if commodity is Commodity.GAS else ()
    return VAT[commodity], *LEVIES[commodity], *behind_co2_cost


@dataclass(frozen=True, slots=True)
class Rate:
    valid_from: date
    valid_to: date | None
    value: Decimal
    is_stand_in: bool = False


@dataclass(frozen=True, slots=True)
class RateTable:
    by_code: Mapping[RateCode, Sequence[Rate]]
    """Each code's rates, oldest first."""

    def _latest(self, code: RateCode, day: date) -> Rate | None:
        for rate in reversed(self.by_code.get(code, ())):
            if rate.valid_from <= day:
                return rate
        return None

    def value(self, code: RateCode, day: date) -> Decimal:
        """Returns the rate in force, or else the last one known. `first_unknown` tells which."""
        rate = self._latest(code, day)
        return rate.value if rate else Decimal(0)

    def first_unknown(self, code: RateCode, period: Period) -> date | None:
        for part in period.cut(rate.valid_from for rate in self.by_code.get(code, ())):
            rate = self._latest(code, part.start)
            if rate is None:
                return part.start
            if rate.valid_to and rate.valid_to < part.end:
                return max(part.start, rate.valid_to + DAY)
        return None

    def has_begun(self, code: RateCode, day: date) -> bool:
        """Tells whether any rate of this code is known for this day or an earlier one."""
        return self._latest(code, day) is not None

    def is_stand_in(self, code: RateCode, day: date) -> bool:
        rate = self._latest(code, day)
        return rate is not None and rate.is_stand_in

    def first_stand_in(self, code: RateCode, period: Period) -> date | None:
        for rate in self.by_code.get(code, ()):
            day = max(rate.valid_from, period.start)
            if rate.is_stand_in and day in period and self._latest(code, day) is rate:
                return day
        return None

    def is_provisional(self, code: RateCode, day: date) -> bool:
        """Tells whether the day's value is only the last known one, or a stand-in of the demo."""
        return self.first_unknown(code, Period(day, day)) is not None or self.is_stand_in(code, day)

    def vat(self, commodity: Commodity, day: date) -> Decimal:
        return self.value(VAT[commodity], day)

    def standard_vat(self, day: date) -> Decimal:
        """Returns the VAT rate for fees, since a service never had the reduced rate that gas had."""
        return self.vat(Commodity.ELECTRICITY, day)

    def kg_co2_per_kwh(self, day: date) -> Decimal:
        """Returns the emissions per kWh of Heizwert."""
        return self.value(RateCode.EMISSION_FACTOR, day) * GJ_PER_MWH

    def levy(self, code: RateCode, day: date) -> Decimal:
        """Returns a levy in ct per billed kWh."""
        value = self.value(code, day)
        if code is RateCode.CO2_PRICE:
            return rounded(value * self.kg_co2_per_kwh(day) * HEIZWERT_PER_BRENNWERT / 10, 4)
        return value

    def balance(self, commodity: Commodity, day: date) -> Decimal:
        """Returns the sum of all taxes and levies on a kWh, in ct."""
        return sum((self.levy(code, day) for code in LEVIES[commodity]), Decimal(0))

    def changes(self, codes: Iterable[RateCode], period: Period) -> set[date]:
        """Returns the days on which one of these rates is not what it was the day before."""
        days = set()
        for code in codes:
            inputs = (code, RateCode.EMISSION_FACTOR) if code is RateCode.CO2_PRICE else (code,)
            starts = [rate.valid_from for each in inputs for rate in self.by_code.get(each, ())]
            days |= {
                day
                for day in starts
                if period.start < day <= period.end and self.levy(code, day) != self.levy(code, day - DAY)
            }
        return days
