"""A tariff as plain values."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from zaehlwerk.core.vocabulary import (
    Commodity,
    DayBasis,
    Equipment,
    LevyMode,
    MeterKind,
    PriceUnit,
    RegisterName,
    Supply,
)


@dataclass(frozen=True, slots=True)
class Metering:
    """What a price may depend on at the meter."""

    kind: MeterKind = MeterKind.CONVENTIONAL
    equipment: frozenset[Equipment] = frozenset()


@dataclass(frozen=True, slots=True)
class PriceRule:
    name: str
    unit: PriceUnit
    net: Decimal
    included: bool = False
    register: RegisterName | None = None
    meter: MeterKind | None = None
    equipment: Equipment | None = None
    from_kwh: int | None = None
    to_kwh: int | None = None
    above_kw: Decimal = Decimal(0)
    is_concession_fee: bool = False

    def holds(self, metering: Metering, annual_kwh: int) -> bool:
        return (
            self.meter in (None, metering.kind)
            and (self.equipment is None or self.equipment in metering.equipment)
            and (self.from_kwh is None or annual_kwh >= self.from_kwh)
            and (self.to_kwh is None or annual_kwh <= self.to_kwh)
        )


@dataclass(frozen=True, slots=True)
class PriceList:
    valid_from: date
    prices: tuple[PriceRule, ...]
    storage_levy_passed_on: Decimal | None = None


@dataclass(frozen=True, slots=True)
class FeeRule:
    name: str
    net: Decimal
    taxed: bool


@dataclass(frozen=True, slots=True)
class Product:
    name: str
    commodity: Commodity
    supply: Supply
    levies: LevyMode
    day_basis: DayBasis
    installments: int
    interim_fee: FeeRule | None
    price_lists: tuple[PriceList, ...]
    """Oldest first; each ends where the next begins."""

    def prices_on(self, day: date) -> PriceList | None:
        return next((each for each in reversed(self.price_lists) if each.valid_from <= day), None)
