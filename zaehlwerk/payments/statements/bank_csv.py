"""The CSV exports of Sparkassen and Volksbanken."""

import re
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.numbers import Style
from zaehlwerk.core.tables.sheets import folded
from zaehlwerk.payments.statements import values
from zaehlwerk.payments.statements.balances import balance_discrepancy, money
from zaehlwerk.payments.statements.contents import Statement, Transaction
from zaehlwerk.payments.statements.csv_entry import (
    identifier,
    is_pending,
    number_style,
    read_amount,
    read_entry,
    signed_amount,
)
from zaehlwerk.payments.statements.csv_table import BankTable, Row
from zaehlwerk.payments.statements.refusals import located, quoted, truncated

_OPENING, _CLOSING = "Anfangssaldo", "Endsaldo"


@dataclass(frozen=True, slots=True)
class _Step:
    """How one row moves the running balance."""

    line: int
    before: Decimal
    after: Decimal


@dataclass(slots=True)
class _Account:
    transactions: list[Transaction] = field(default_factory=list)
    steps: list[_Step] = field(default_factory=list)
    balances: dict[str, Decimal] = field(default_factory=dict)
    pending: int = 0


def read_csv(table: BankTable) -> list[Statement]:
    style = number_style(table)
    named_above = _account_above(table)
    accounts: dict[tuple[str, str], _Account] = {}
    for row in table.rows:
        number = values.iban(row["account"]) or identifier(row["account"]) or named_above
        label = _balance_label(row)
        with located(f"Zeile {row.line}"):
            _add(accounts.setdefault((number, _currency(row, label)), _Account()), row, label, style)
    accounts = accounts or {(named_above, "EUR"): _Account()}
    return [_statement(number, currency, account) for (number, currency), account in accounts.items()]


def _account_above(table: BankTable) -> str:
    labelled = {folded(label): value for cells in table.preamble for label, value in pairwise(cells)}
    number = identifier(labelled.get("konto") or labelled.get("kontonummer", ""))
    if iban := values.iban(labelled.get("iban", number)):
        return iban
    return f"{labelled['blz']}/{number}" if number and labelled.get("blz") else number


def _balance_label(row: Row) -> str:
    if row["value_date"]:
        return ""
    return next((cell for cell in row.cells if cell in {_OPENING, _CLOSING}), "")


def _currency(row: Row, label: str) -> str:
    text = row["currency"]
    # In a balance row the label may stand where the currency belongs.
    if text in {"", "€", label}:
        return "EUR"
    if not re.fullmatch("[A-Za-z]{3}", text):
        raise Refusal(f"{quoted(text)} ist keine Währung wie EUR.")
    return text.upper()


def _add(account: _Account, row: Row, label: str, style: Style) -> None:
    if label:
        account.balances[label] = signed_amount(row, style)
    elif is_pending(row):
        account.pending += 1
    else:
        transaction = read_entry(row, style)
        account.transactions.append(transaction)
        if row["balance"]:
            after = read_amount(row["balance"], style)
            account.steps.append(_Step(row.line, after - transaction.amount, after))


def _statement(number: str, currency: str, account: _Account) -> Statement:
    transactions = account.transactions
    opening, closing = account.balances.get(_OPENING), account.balances.get(_CLOSING)
    if len(account.balances) == 1:
        raise truncated(f"Unter den Umsätzen fehlt der {_OPENING if opening is None else _CLOSING}")
    if transactions and len(account.steps) == len(transactions):
        is_oldest_first = transactions[0].date < transactions[-1].date
        steps = account.steps if is_oldest_first else account.steps[::-1]
        opening, closing, discrepancy = _follow(steps, currency)
    else:
        discrepancy = balance_discrepancy(opening, transactions, closing, currency)
    return Statement(
        "CSV", number, currency, tuple(transactions), account.pending, opening, closing, discrepancy
    )


def _follow(steps: list[_Step], currency: str) -> tuple[Decimal, Decimal, str]:
    """Returns the first and last balance, and the first gap between them.

    The rows may have been sorted anew.
    """
    befores, afters = Counter(step.before for step in steps), Counter(step.after for step in steps)
    starts, ends = befores - afters, afters - befores
    if not starts:
        return steps[0].before, steps[0].before, ""
    if starts.total() == 1:
        return next(iter(starts)), next(iter(ends)), ""
    earlier, later = next(pair for pair in pairwise(steps) if pair[0].after != pair[1].before)
    gap = (
        f"Zeile {later.line}: Der vorige Saldo von {money(earlier.after, currency)} und der Umsatz von "
        f"{money(later.after - later.before, currency)} ergeben nicht den genannten Saldo von "
        f"{money(later.after, currency)}."
    )
    return steps[0].before, steps[-1].after, gap
