"""The annual consumption on which an estimate and the next Abschlag rest."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from zaehlwerk.billing.calculation.facts import MIN_REPRESENTATIVE_DAYS, BilledPeriod, Precedent, YearBasis
from zaehlwerk.billing.calculation.quantity import annualised
from zaehlwerk.core.period import year_ending
from zaehlwerk.core.rounding import whole
from zaehlwerk.core.vocabulary import RegisterName, Weighting
from zaehlwerk.metering.weighting import weight


def billed_year(history: Sequence[BilledPeriod], weighting: Weighting) -> Precedent | None:
    """Returns the annual consumption that consecutive billed periods show, or None if they are too short.

    The last period decides if it is long enough, and otherwise the twelve months that end with it.
    """
    if not history:
        return None
    last = history[-1]
    if last.period.days >= MIN_REPRESENTATIVE_DAYS:
        return Precedent(annualised(last.kwh, last.period, weighting), last.kwh_by_register)

    year = year_ending(last.period.end)
    if history[0].period.start > year.start:
        return None
    used: Counter[RegisterName] = Counter()
    for billed in history:
        if days := billed.period.overlap(year):
            share = Fraction(weight(weighting, days), weight(weighting, billed.period))
            used.update({name: whole(kwh * share) for name, kwh in billed.kwh_by_register.items()})
    return Precedent(used.total(), dict(used), YearBasis.TWELVE_MONTHS)
