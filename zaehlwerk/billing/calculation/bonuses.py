"""Bonuses that a bill credits or takes back."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import assert_never

from zaehlwerk.billing.calculation.facts import BillFacts, BonusFacts
from zaehlwerk.billing.calculation.lines import Line, taxes
from zaehlwerk.core.rounding import split, vat_within
from zaehlwerk.core.vocabulary import BillKind, BonusKind


def is_credited(bonus: BonusFacts, facts: BillFacts) -> bool:
    if bonus.granted or bonus.forfeited:
        return False
    match bonus.kind:
        case BonusKind.INSTANT | BonusKind.VOUCHER:
            return False
        case BonusKind.LOYALTY:
            return facts.period.end >= bonus.earned_on
        case BonusKind.NEW_CUSTOMER:
            return facts.kind is not BillKind.INTERIM
        case _:
            assert_never(bonus.kind)


def _is_reclaimed(bonus: BonusFacts, facts: BillFacts) -> bool:
    return bonus.granted and bonus.forfeited and not bonus.kind.is_instant and facts.kind is BillKind.FINAL


def bonus_lines(facts: BillFacts, supply_lines: Sequence[Line]) -> Iterator[Line]:
    """Yields the lines that credit or reclaim bonuses.

    A bonus lowers the price of the supply, so it follows that supply's VAT rates (§ 17 UStG).
    """
    by_rate = taxes(supply_lines)
    weights = [max(int((tax.net + tax.vat) * 100), 1) for tax in by_rate]
    for bonus in facts.bonuses:
        if _is_reclaimed(bonus, facts):
            name, sign = f"{bonus.name} entfällt wegen vorzeitigen Endes", 1
        elif is_credited(bonus, facts):
            name, sign = bonus.name, -1
        else:
            continue
        for tax, cents in zip(by_rate, split(int(bonus.gross * 100), weights), strict=True):
            gross = Decimal(sign * cents).scaleb(-2)
            net = gross - vat_within(gross, tax.rate)
            yield Line(facts.period, name, net, net, tax.rate)
