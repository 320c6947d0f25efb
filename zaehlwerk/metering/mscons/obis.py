"""What an OBIS code measures."""

import re
from dataclasses import dataclass
from typing import assert_never

from zaehlwerk.core.vocabulary import Commodity, RegisterName
from zaehlwerk.metering.mscons.values import Measure

_CODE = re.compile(r"(\d{1,3})-\d{1,3}:(\d{1,3})\.(\d{1,3})\.(\d{1,3})(?:\*\d{1,3})?", re.ASCII)
_MEDIA = {1: Commodity.ELECTRICITY, 7: Commodity.GAS}
_USUAL_REGISTERS = {
    "1.8.0": RegisterName.SINGLE,
    "1.8.1": RegisterName.HIGH,
    "1.8.2": RegisterName.LOW,
    "3.0.0": RegisterName.SINGLE,
}
_GAS_VOLUMES = (*range(1, 7), *range(11, 17))


@dataclass(frozen=True, slots=True)
class Obis:
    commodity: Commodity
    quantity: int
    processing: int
    tariff: int

    @classmethod
    def parse(cls, code: str) -> "Obis | None":
        """Parses a code, or returns None for other media and the market's own product codes.

        The channel plays no part.
        """
        if not (match := _CODE.fullmatch(code)) or int(match[1]) not in _MEDIA:
            return None
        medium, *groups = map(int, match.groups())
        return cls(_MEDIA[medium], *groups)

    def __str__(self) -> str:
        return f"{self.quantity}.{self.processing}.{self.tariff}"

    @property
    def measure(self) -> Measure | None:
        match self.commodity:
            case Commodity.ELECTRICITY:
                return Measure.READING if self.processing == 8 else None
            case Commodity.GAS:
                if self.quantity in _GAS_VOLUMES and self.processing <= 3:
                    return Measure.READING
                return {52: Measure.STATE_NUMBER, 54: Measure.CALORIFIC_VALUE}.get(self.quantity)
            case _:
                assert_never(self.commodity)

    @property
    def counts_supply(self) -> bool:
        """Tells whether the code counts energy supplied, rather than fed in or reactive."""
        match self.commodity:
            case Commodity.ELECTRICITY:
                return self.quantity == 1
            case Commodity.GAS:
                return self.quantity % 10 <= 3
            case _:
                assert_never(self.commodity)

    @property
    def usual_register(self) -> RegisterName | None:
        return _USUAL_REGISTERS.get(str(self)) if self.measure is Measure.READING else None
