"""Statutory rates that a bill uses although nobody has entered them for its days."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.calculation.facts import Pricing
from zaehlwerk.core import german
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.tariffs.rates import RateCode, codes_on_a_bill


@dataclass(frozen=True, slots=True)
class ProvisionalRate:
    name: str
    since: date
    value: Decimal
    unit: str
    is_stand_in: bool
    """The demo has put it there. Otherwise it is the last known rate, carried on."""


def provisional_rates(pricing: Pricing, period: Period) -> tuple[ProvisionalRate, ...]:
    """Lists the period's unknown rates. Raises `Obstacle` for one that has no earlier rate to go by."""
    rates, found = pricing.rates, list[ProvisionalRate]()
    for code in codes_on_a_bill(pricing.product.commodity):
        if day := rates.first_unknown(code, period):
            if not rates.has_begun(code, day):
                raise missing_rate(code, day)
            found.append(
                ProvisionalRate(code.label, day, rates.value(code, day), code.unit, is_stand_in=False)
            )
        elif day := rates.first_stand_in(code, period):
            found.append(
                ProvisionalRate(code.label, day, rates.value(code, day), code.unit, is_stand_in=True)
            )
    return tuple(found)


def missing_rate(code: RateCode, day: date) -> Obstacle:
    return Obstacle(
        Reason.MISSING_RATE, f"Für „{code.label}“ ist ab dem {german.day(day)} kein Satz bekannt."
    )
