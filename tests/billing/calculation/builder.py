"""The one place where tests build the calculation's facts themselves."""

from datetime import date
from decimal import Decimal

from zaehlwerk.billing.calculation.facts import (
    BillFacts,
    Limits,
    MeterFacts,
    Pricing,
    RegisterFacts,
    Source,
    State,
)
from zaehlwerk.core.vocabulary import BillKind, Commodity, DayBasis, LevyMode, PriceUnit, RegisterName, Supply
from zaehlwerk.tariffs.prices import PriceList, PriceRule, Product
from zaehlwerk.tariffs.rates import Rate, RateCode, RateTable

LONG_AGO = date(2000, 1, 1)
DIGITS = 5
PRICES = (
    PriceRule("Arbeitspreis", PriceUnit.PER_KWH, Decimal("30.123")),
    PriceRule("Grundpreis", PriceUnit.PER_YEAR, Decimal("99.99")),
)
RATES = RateTable(
    {code: [Rate(LONG_AGO, None, Decimal(0))] for code in RateCode}
    | {RateCode.VAT_ELECTRICITY: [Rate(LONG_AGO, None, Decimal(19))]}
)


def facts(period, readings, weighting, price_changes=(), billed=None):
    """`readings` maps days to states that count on past the meter's digits. Each new price is the old one."""
    product = Product(
        name="Strom",
        commodity=Commodity.ELECTRICITY,
        supply=Supply.BASIC,
        levies=LevyMode.INCLUDED,
        day_basis=DayBasis.ACTUAL,
        installments=12,
        interim_fee=None,
        price_lists=tuple(PriceList(day, PRICES) for day in (LONG_AGO, *sorted(price_changes))),
    )
    states = tuple(
        State(day, Decimal(value % 10**DIGITS), Source.OPERATOR) for day, value in readings.items()
    )
    return BillFacts(
        period=period,
        kind=BillKind.ANNUAL,
        pricing=Pricing(product, RATES, weighting),
        meters=(MeterFacts("Z", (RegisterFacts(RegisterName.SINGLE, states, billed),), digits=DIGITS),),
        expected_kwh=1000,
        limits=Limits(Decimal(0), Decimal(10**6), Decimal(10**6)),
        may_estimate=True,
    )
