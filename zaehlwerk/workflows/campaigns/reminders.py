"""When a tariff's prices are due for a new calculation."""

from collections.abc import Iterator
from datetime import date

from zaehlwerk.core import german
from zaehlwerk.core.period import Period, add_months
from zaehlwerk.core.vocabulary import Commodity, LevyMode, Supply
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.rates import LEVIES, RateTable

LOOK_AHEAD_MONTHS = 3


def recalculations(rates: RateTable, today: date) -> Iterator[tuple[Tariff, str]]:
    for tariff in Tariff.objects.prefetch_related("versions"):
        published = [version.valid_from for version in tariff.versions.all() if not version.is_draft]
        if not published:
            continue
        calculated_on, commodity = (
            max([*published, tariff.reviewed_on or date.min]),
            Commodity(tariff.commodity),
        )
        if tariff.review_months and add_months(calculated_on, tariff.review_months) <= today:
            yield (
                tariff,
                f"Die Kosten des Tarifs „{tariff}“ sind seit dem {german.day(calculated_on)} nicht geprüft.",
            )
        day = add_months(today, LOOK_AHEAD_MONTHS)
        # § 5a(1) GVV: next year counts only once all of its rates are known.
        if any(rates.first_unknown(code, Period(day, day)) for code in LEVIES[commodity]):
            day = today
        fall = rates.balance(commodity, calculated_on) - rates.balance(commodity, day)
        if (
            tariff.supply == Supply.BASIC
            and tariff.levies == LevyMode.INCLUDED
            and calculated_on < day
            and fall > 0
        ):
            yield (
                tariff,
                (
                    f"Steuern und Umlagen im Tarif „{tariff}“ sind seit der letzten Kalkulation um "
                    f"{german.number(fall)} ct/kWh "
                    "gesunken. Die Preise sind neu zu ermitteln (§ 5a GVV)."
                ),
            )
