"""What a contract has cost so far, by the real calculation and with nothing stored."""

from dataclasses import replace
from datetime import date

from zaehlwerk.billing.calculation.bill import Calculation, calculate
from zaehlwerk.billing.loader import Loader
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import BillKind


def simulate(contract: Contract, until: date, loader: Loader) -> Calculation:
    """Calculates the unbilled days up to `until`, and estimates where readings are lacking."""
    period = Period(contract.unbilled_from, until)
    facts = loader.facts(contract, period)
    return calculate(
        replace(
            facts,
            kind=BillKind.ANNUAL,
            may_estimate=True,
            bonuses=(),
            pays_installments=False,
            is_forecast=True,
        )
    )
