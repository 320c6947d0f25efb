"""`load bank`: checks statements, stores their new bookings and has them matched."""

import re
from collections.abc import Iterator
from datetime import date, timedelta

from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH, having, update_rows
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.tables.resource import LoadResult
from zaehlwerk.payments.bank.matching import match
from zaehlwerk.payments.bank.recognition import Recogniser
from zaehlwerk.payments.models import BankLine, LineState
from zaehlwerk.payments.statements.contents import Statement, Transaction
from zaehlwerk.payments.statements.reader import read_statements

LABELS = {
    "date": "Buchungstag",
    "amount": "Betrag",
    "name": "Name",
    "iban": "IBAN",
    "purpose": "Verwendungszweck",
    "end_to_end_id": "Ende-zu-Ende-Referenz",
    "mandate_reference": "Mandatsreferenz",
    "return_reason": "Rückgabegrund",
    "charges": "Entgelte",
}
_TEXTS = (
    "name",
    "iban",
    "purpose",
    "text",
    "end_to_end_id",
    "mandate_reference",
    "batch_id",
    "return_reason",
)
_LENGTHS = {name: BankLine._meta.get_field(name).max_length for name in _TEXTS}  # type: ignore[union-attr]
_AS_THEY_ARE = ("date", "batch_size", "batch_total", "is_return", "is_reversal", "charges")
LARGEST = 10**10
# Banks date a weekend's bookings to the next working day.
AHEAD = timedelta(days=7)
# Notifications and intraday reports may repeat each other, even within one archive.
_OVERLAPPING = ("camt.052", "camt.054")


def look_at(data: bytes) -> LoadResult:
    """Returns what a file holds. It needs no database."""
    statements = read_statements(data)
    report = _report(statements)
    report.notes += [each.discrepancy for each in statements if each.discrepancy]
    return report


def load_bank(data: bytes, today: date) -> LoadResult:
    statements, supplier = list(dict.fromkeys(read_statements(data))), Supplier.current()
    for statement in statements:
        if reason := _objection(statement, supplier.iban, today):
            raise Refusal(f"{reason} Es wurde nichts gespeichert.")
    # Two files at once would not see each other's bookings.
    Supplier.objects.select_for_update(no_key=True).get()
    days = {transaction.date for each in statements for transaction in each.transactions}
    recogniser, new = Recogniser(having(BankLine.objects.order_by("pk"), "date", days)), []
    for source, lines in _by_source(statements):
        new += recogniser.new_among(lines, source)
    report = _report(statements)
    report.counts["schon vorhanden"] = sum(len(each.transactions) for each in statements) - len(new)
    del statements
    update_rows(list(recogniser.updated.values()), "seen_in")
    BankLine.objects.bulk_create(new, BATCH)
    match(new, today)
    for line in new:
        label = LineState(line.state).label
        report.counts[label[0].lower() + label[1:]] += 1
    return report


def _report(statements: list[Statement]) -> LoadResult:
    report = LoadResult(labels=LABELS)
    report.records = [
        {name: getattr(transaction, name) for name in LABELS}
        | {"currency": each.currency, "account": each.account}
        for each in statements
        for transaction in each.transactions
    ]
    if pending := sum(each.pending for each in statements):
        report.notes.append(f"Übergangen, weil nur vorgemerkt: {german.count(pending, 'Umsatz', 'Umsätze')}.")
    return report


def _objection(statement: Statement, iban: str, today: date) -> str:
    if not _is_account(statement.account, iban):
        return f"Der Auszug gehört zum Konto {statement.account}, das Konto des Versorgers ist {iban}."
    if statement.currency not in ("EUR", ""):
        return f"Der Auszug lautet auf {statement.currency}; Zählwerk bucht nur Euro."
    for transaction in statement.transactions:
        if transaction.date > today + AHEAD:
            return (
                f"Der Auszug enthält eine Buchung vom {german.day(transaction.date)}; "
                f"heute ist der {german.day(today)}."
            )
        if max(abs(transaction.amount), abs(transaction.batch_total or ZERO), transaction.charges) >= LARGEST:
            return f"Der Betrag {german.euro(transaction.amount)} ist zu groß."
    return statement.discrepancy


def _is_account(given: str, iban: str) -> bool:
    """Tells whether a statement is for this IBAN.

    Older formats name the account as BLZ/Kontonummer, by its number alone, or not at all.
    """
    bank, _, number = given.replace(" ", "").rpartition("/")
    if not number or number.startswith(iban):
        return True
    digits = re.fullmatch(r"(\d+)(EUR)?", number)
    return (
        digits is not None
        and digits[1].lstrip("0") == iban[12:].lstrip("0")
        and (not bank.isdigit() or bank == iban[4:12])
    )


def _by_source(statements: list[Statement]) -> Iterator[tuple[str, list[BankLine]]]:
    for (source, _), same in grouped(statements, lambda each: (each.format, each.member)).items():
        for together in [[each] for each in same] if source in _OVERLAPPING else [same]:
            yield (
                source,
                [_line(transaction, source) for each in together for transaction in each.transactions],
            )


def _line(transaction: Transaction, source: str) -> BankLine:
    return BankLine(
        total=transaction.amount,
        # Outside camt, banks number their bookings anew in each download.
        seen_in={source: transaction.bank_reference[:70] if source.startswith("camt") else ""},
        **{name: getattr(transaction, name) for name in _AS_THEY_ARE},
        **{name: getattr(transaction, name)[:length] for name, length in _LENGTHS.items()},
    )
