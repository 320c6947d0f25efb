"""ISO 20022 reports (camt.052), statements (camt.053) and notifications (camt.054)."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from zaehlwerk.core.errors import Refusal
from zaehlwerk.payments.statements.balances import balance_discrepancy
from zaehlwerk.payments.statements.camt_details import account_number, read_detail, signed_amount
from zaehlwerk.payments.statements.camt_entry import Entry, Group, is_booked
from zaehlwerk.payments.statements.camt_xml import FORMATS, Record, records
from zaehlwerk.payments.statements.contents import Statement, Transaction
from zaehlwerk.payments.statements.limits import check_count
from zaehlwerk.payments.statements.refusals import located, quoted


def read_camt(data: bytes) -> list[Statement]:
    statements = list(_statements(data))
    if not statements:
        raise Refusal("Die XML-Datei enthält keinen Kontoauszug im Format camt.052, camt.053 oder camt.054.")
    return statements


def _statements(data: bytes) -> Iterator[Statement]:
    seen: Counter[str] = Counter()
    draft = _Draft()
    for record in records(data):
        seen[record.name] += 1
        check_count(seen[record.name])
        if record.name in FORMATS:
            with located(f"Auszug {seen[record.name]}"):
                statement = draft.finish(record)
            yield statement
            draft = _Draft()
        else:
            # An entry's details are read before the entry itself is counted.
            number = seen["Ntry"] if record.name == "Ntry" else seen["Ntry"] + 1
            with located(f"Buchung {number}"):
                draft.add(record)


class _Draft:
    """A statement whose parts arrive from the inside out."""

    def __init__(self) -> None:
        self._groups = [Group()]
        self._transactions: list[Transaction] = []
        self._currencies: set[str] = set()
        self._pending = 0
        self._discrepancy = ""

    def add(self, record: Record) -> None:
        if record.name == "TxDtls":
            self._groups[-1].details.append(read_detail(record, _enclosing(record, 2).text("Amt@")))
        elif record.name == "NtryDtls":
            self._groups[-1].describe(record)
            self._groups.append(Group())
        else:
            self._add_entry(record)
            self._groups = [Group()]

    def _add_entry(self, record: Record) -> None:
        if not is_booked(record):
            self._pending += 1
            return
        transactions, discrepancy = Entry(record, self._groups, _account(_enclosing(record, 1))).read()
        self._transactions += transactions
        self._currencies.add(record.text("Amt@"))
        self._discrepancy = self._discrepancy or discrepancy

    def finish(self, record: Record) -> Statement:
        opening, closing = _balances(record)
        booked_in = sorted(self._currencies - {""})
        stated = [record.text("Acct/Ccy"), *(balance.text("Amt@") for balance in record.named("Bal"))]
        # XXX is ISO's code for an account that is kept in several currencies.
        currency = next((code for code in stated + booked_in if code not in {"", "XXX"}), "EUR")
        foreign = [
            f"Der Auszug in {quoted(currency)} enthält Buchungen in {quoted(code)}."
            for code in booked_in
            if code != currency
        ]
        return Statement(
            format=FORMATS[record.name],
            account=_account(record),
            currency=currency,
            transactions=tuple(self._transactions),
            pending=self._pending,
            opening=opening,
            closing=closing,
            discrepancy=next(iter(foreign), self._discrepancy)
            or balance_discrepancy(opening, self._transactions, closing, currency),
        )


def _enclosing(record: Record, levels: int) -> Record:
    return _enclosing(record.parent, levels - 1) if levels and record.parent else record


def _account(statement: Record) -> str:
    if iban := account_number(statement, "Acct/Id/IBAN"):
        return iban
    number = statement.text("Acct/Id/Othr/Id")
    bank_code = statement.text("Acct/Svcr/FinInstnId/ClrSysMmbId/MmbId")
    return f"{bank_code}/{number}" if bank_code and number.isdigit() and len(number) <= 10 else number


def _balances(statement: Record) -> tuple[Decimal | None, Decimal | None]:
    by_type: dict[str, list[Decimal]] = {}
    for balance in sorted(statement.named("Bal"), key=lambda balance: balance.text("Dt/Dt", "Dt/DtTm")[:10]):
        if (kind := balance.text("Tp/CdOrPrtry/Cd", "Tp/Cd")) in {"OPBD", "PRCD", "ITBD", "CLBD"}:
            by_type.setdefault(kind, []).append(signed_amount(balance))
    # The pages of a long statement, and a report during the day, begin or end with an interim balance.
    interim = by_type.get("ITBD", [])
    opening, closing = by_type.get("OPBD") or by_type.get("PRCD"), by_type.get("CLBD")
    if not closing:
        interim, closing = interim[:-1], interim[-1:]
    opening = opening or interim
    return opening[0] if opening else None, closing[-1] if closing else None
