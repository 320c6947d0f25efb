"""Finds the bank lines that may be the old system's business, and so wait for a clerk."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.bulk import having
from zaehlwerk.core.fields import euro_sum
from zaehlwerk.payments.models import BankLine
from zaehlwerk.takeovers.models import OldKind
from zaehlwerk.takeovers.models.accounts import DEBTS

BOOKED_THERE = "Im Altsystem gebucht"
OLD_DEBIT = "Keine Lastschrift von Zählwerk; vermutlich hat das Altsystem sie eingezogen"


class Takeovers:
    """What the takeover of some contracts says about their payments."""

    def __init__(self, contract_ids: Iterable[int]) -> None:
        rows: Any = (
            Contract.objects.filter(takeover__isnull=False)
            .order_by()
            .annotate(
                debts=euro_sum("old_items__amount", filter=Q(old_items__kind__in=DEBTS)),
                credits=euro_sum("old_items__amount", filter=Q(old_items__kind=OldKind.CREDIT)),
            )
            .values_list(
                "pk", "number", "supply_start", "takeover__date", "takeover__unbilled_from", "takeover__paid",
                "takeover__stated_balance", "debts", "credits", named=True,
            )
        )  # fmt: skip
        self._rows: dict[int, Any] = {row.pk: row for row in having(rows, "pk", contract_ids)}

    def __contains__(self, contract_id: int) -> bool:
        return contract_id in self._rows

    def may_have_counted(self, paid_on: date, contract_id: int) -> bool:
        """Tells whether a payment of this day may already be in what the contract came with."""
        row = self._rows.get(contract_id)
        if row is None or paid_on >= row.takeover__date:
            return False
        # A contract that came with no bill and no money has nothing that could contain the payment.
        was_billed = row.takeover__unbilled_from > row.supply_start
        return bool(
            was_billed or row.takeover__paid or row.takeover__stated_balance or row.debts or row.credits
        )

    def doubt(self, line: BankLine, contract_id: int) -> str:
        """Returns why a payment for this contract has to wait, or an empty text."""
        if (row := self._rows.get(contract_id)) is None:
            return ""
        if self.may_have_counted(line.date, contract_id):
            return (
                f"Vor der Übernahme gebucht: Vielleicht hat das Altsystem sie für {row.number} schon gezählt"
            )
        stated = row.takeover__stated_balance
        if stated and stated > max(row.debts - row.credits, 0):
            return (
                f"Laut Altsystem schuldet {row.number} noch {german.euro(stated)}; "
                "die offenen Posten dazu sind nicht geladen"
            )
        return ""
