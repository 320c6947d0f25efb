"""Tells from their balances that one statement continues another, so that no booking is in both.

Some banks issue several statements a day. In MT940 only this tells an identical second payment from the
first one downloaded again.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from zaehlwerk.core.grouping import grouped
from zaehlwerk.payments.models import BankLine

_Balances = tuple[Decimal, Decimal]


class StatementSequence:
    def __init__(self, stored: Iterable[BankLine]) -> None:
        self._closings: dict[Decimal, set[Decimal]] = defaultdict(set)
        self._days: dict[_Balances, tuple[date, date]] = {}
        self._reached: dict[Decimal, set[Decimal]] = {}
        self.add(stored)

    def add(self, lines: Iterable[BankLine]) -> None:
        self._reached = {}
        for balances, same in grouped(lines, _balances).items():
            if balances:
                self._closings[balances[0]].add(balances[1])
                self._days[balances] = min(line.date for line in same), max(line.date for line in same)

    def separates(self, stored: BankLine, new: BankLine) -> bool:
        """Tells whether the lines are in statements that follow each other. `new` was added last."""
        theirs, ours = _balances(stored), _balances(new)
        if not (theirs and ours):
            return False
        first_day, last_day = self._days[ours]
        return (stored.date <= first_day and self._precedes(theirs, ours)) or (
            stored.date >= last_day and self._precedes(ours, theirs)
        )

    def _precedes(self, earlier: _Balances, later: _Balances) -> bool:
        """Tells whether the balances prove that one statement comes before the other.

        A balance that recurs, as on an account that is swept every day, proves no order.
        """
        return later[0] in self._reached_from(earlier[1]) and earlier[0] not in self._reached_from(later[0])

    def _reached_from(self, balance: Decimal) -> set[Decimal]:
        if balance not in self._reached:
            reached, pending = {balance}, [balance]
            while pending:
                further = self._closings.get(pending.pop(), set()) - reached
                reached |= further
                pending += further
            self._reached[balance] = reached
        return self._reached[balance]


def _balances(line: BankLine) -> _Balances | None:
    if line.opening_balance is None or line.closing_balance is None:
        return None
    return line.opening_balance, line.closing_balance
