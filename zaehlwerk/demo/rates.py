"""Stand-ins for the statutory rates that were not yet set when this version was made."""

from datetime import date

from zaehlwerk.core.period import Period
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.models import StatutoryRate
from zaehlwerk.tariffs.yearly_rates import rates_of

SOURCE = "Platzhalter der Demo, kein amtlicher Satz"
# The oldest bill of the demo begins less than two years before it is started.
YEARS_BACK = 2


def add_stand_ins(today: date) -> None:
    """Carries the last known rates on to the end of next year, marked so that bills and pages say so."""
    rates = load_rates()
    for year in range(today.year - YEARS_BACK, today.year + 2):
        for rate in rates_of(year).values():
            if rates.first_unknown(rate.code, Period(rate.valid_from, rate.valid_from)):
                StatutoryRate.objects.create(
                    code=rate.code,
                    valid_from=rate.valid_from,
                    valid_to=rate.valid_to,
                    value=rates.value(rate.code, rate.valid_from),
                    source=SOURCE,
                    is_stand_in=True,
                )
