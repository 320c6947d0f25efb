"""`load bank`: checks statements, stores their new bookings and has them matched."""

import re
from collections.abc import Iterator
from datetime import date, timedelta

from django.db.models import Exists, OuterRef

from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH, having, update_rows
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.tables.resource import LoadResult
from zaehlwerk.payments.bank.comparison import NEARBY, PARTIAL_FORMATS
from zaehlwerk.payments.bank.matching import match
from zaehlwerk.payments.bank.outcomes import outcomes
from zaehlwerk.payments.bank.recognition import DETAILS, POSSIBLE_DUPLICATE, Recogniser
from zaehlwerk.payments.models import Assignment, BankLine, Instruction, LineState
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
_PREVIEW_LABELS = {
    "date": "Buchungstag",
    "amount": "Betrag",
    "contract": "Vertragskonto",
    "result": "Ergebnis",
} | LABELS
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
_AS_THEY_ARE = (
    "date",
    "value_date",
    "lacks_booking_date",
    "batch_size",
    "batch_total",
    "is_return",
    "is_reversal",
    "charges",
)
LARGEST = 10**10
# Banks date a weekend's bookings to the next working day.
AHEAD = timedelta(days=7)
_KNOWN = "schon vorhanden"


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
    report = _report(statements)
    lines = [[_line(each, statement) for each in statement.transactions] for statement in statements]
    recogniser, new = Recogniser(_stored_around(statements)), []
    for source, together in _by_source(statements, lines):
        new += BankLine.objects.bulk_create(recogniser.new_among(together, source), BATCH)
    del statements
    update_rows(list(recogniser.updated.values()), "seen_in", *DETAILS)
    reconsidered = _to_reconsider(recogniser)
    match(list(({line.pk: line for line in new} | reconsidered).values()), today)
    _add_outcomes(report, [line for same in lines for line in same], recogniser)
    return report


def _stored_around(statements: list[Statement]) -> list[BankLine]:
    """Returns the stored lines whose dates allow them to be in the statements."""
    transactions = [transaction for each in statements for transaction in each.transactions]
    value_dates = {each.value_date for each in transactions if each.value_date}
    days = value_dates | {
        day + timedelta(days=count)
        for day in {each.date for each in transactions}
        for count in range(-NEARBY.days, NEARBY.days + 1)
    }
    booked_then = {line.pk: line for line in having(BankLine.objects.all(), "date", days)}
    valued_then = having(BankLine.objects.values_list("pk", flat=True), "value_date", value_dates)
    others = having(BankLine.objects.all(), "pk", set(valued_then) - booked_then.keys())
    return sorted([*booked_then.values(), *others], key=lambda line: line.pk)


def _to_reconsider(recogniser: Recogniser) -> dict[int, BankLine]:
    """Returns the waiting lines about which the statement says something new, ready to be matched."""
    waiting = BankLine.objects.filter(state=LineState.OPEN).select_for_update()
    # What a clerk has worked on before stays the clerk's.
    untouched = waiting.filter(
        ~Exists(Assignment.objects.filter(line=OuterRef("pk"))),
        ~Exists(Instruction.objects.filter(sends_back=OuterRef("pk"))),
    )
    lines = [
        *having(untouched.filter(duplicate_of=None), "pk", recogniser.completed),
        *having(waiting, "pk", recogniser.proven_separate),
    ]
    for line in lines:
        line.duplicate_of, line.remark = None, ""
    update_rows(lines, "duplicate_of", "remark")
    return {line.pk: line for line in lines}


def _add_outcomes(report: LoadResult, lines: list[BankLine], recogniser: Recogniser) -> None:
    """Adds to each record where its booking went. `lines` are in the order of the records."""
    found = outcomes({recogniser.stored_line(line).pk for line in lines})
    report.labels, report.counts[_KNOWN] = _PREVIEW_LABELS, 0
    for record, line in zip(report.records, lines, strict=True):
        outcome = found[recogniser.stored_line(line).pk]
        label = outcome.state.label if line.pk else _KNOWN.capitalize()
        report.counts[label[0].lower() + label[1:]] += 1
        record["contract"] = outcome.accounts
        record["result"] = f"{label}. {outcome.remark}" if line.pk and outcome.remark else label
    if doubtful := sum(1 for line in lines if line.pk and found[line.pk].remark == POSSIBLE_DUPLICATE):
        report.notes.append(
            f"Vielleicht schon gebucht: {german.count(doubtful, 'Umsatz', 'Umsätze')}. "
            "Bitte unter „Bankumsätze“ entscheiden."
        )


def _report(statements: list[Statement]) -> LoadResult:
    report = LoadResult(labels=LABELS)
    report.records = [
        {name: getattr(transaction, name) for name in LABELS}
        | {"currency": each.currency, "account": each.account}
        for each in statements
        for transaction in each.transactions
    ]
    report.notes += dict.fromkeys(each.note for each in statements if each.note)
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


def _by_source(
    statements: list[Statement], lines: list[list[BankLine]]
) -> Iterator[tuple[str, list[BankLine]]]:
    """Groups the lines that cannot repeat each other. Notifications may, even within one file."""
    pairs = zip(statements, lines, strict=True)
    for (source, _), same in grouped(pairs, lambda pair: (pair[0].format, pair[0].member)).items():
        if source in PARTIAL_FORMATS:
            yield from ((source, own) for _, own in same)
        else:
            yield source, [line for _, own in same for line in own]


def _line(transaction: Transaction, statement: Statement) -> BankLine:
    source = statement.format
    return BankLine(
        total=transaction.amount,
        # Outside camt, banks number their bookings anew in each download.
        seen_in={source: transaction.bank_reference[:70] if source.startswith("camt") else ""},
        opening_balance=statement.opening,
        closing_balance=statement.closing,
        **{name: getattr(transaction, name) for name in _AS_THEY_ARE},
        **{name: getattr(transaction, name)[:length] for name, length in _LENGTHS.items()},
    )
