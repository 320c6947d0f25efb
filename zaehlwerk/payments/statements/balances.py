"""Whether the figures of a statement add up."""

from collections.abc import Iterable
from decimal import Decimal

from zaehlwerk.core import german
from zaehlwerk.payments.statements.contents import ZERO, Transaction


def money(amount: Decimal, currency: str) -> str:
    return german.euro(amount) if currency == "EUR" else f"{german.number(amount, 2)} {currency}"


def balance_discrepancy(
    opening: Decimal | None, transactions: Iterable[Transaction], closing: Decimal | None, currency: str
) -> str:
    total = sum((transaction.amount for transaction in transactions), ZERO)
    if opening is None or closing is None or opening + total == closing:
        return ""
    return (
        f"Der Anfangssaldo von {money(opening, currency)} und die Umsätze von {money(total, currency)} "
        f"ergeben {money(opening + total, currency)}, der Auszug nennt aber einen Schlusssaldo von "
        f"{money(closing, currency)}."
    )
