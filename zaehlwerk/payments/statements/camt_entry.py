"""One camt booking (Ntry) as one transaction, or as those of its batch."""

import re
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.payments.statements import values
from zaehlwerk.payments.statements.balances import money
from zaehlwerk.payments.statements.booking import Booking, interpret, is_batch
from zaehlwerk.payments.statements.camt_details import (
    Charges,
    Detail,
    Party,
    is_true,
    read_charges,
    read_code,
    read_detail,
    signed_amount,
)
from zaehlwerk.payments.statements.camt_xml import Record
from zaehlwerk.payments.statements.contents import ZERO, Transaction
from zaehlwerk.payments.statements.refusals import quoted

_NO_DETAIL = read_detail(Record("TxDtls"), "")
_DAY = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})(?![0-9])")


@dataclass(slots=True)
class Group:
    """One NtryDtls."""

    details: list[Detail] = field(default_factory=list)
    batch_id: str = ""
    count: int = 0
    is_batch: bool = False

    def describe(self, record: Record) -> None:
        self.batch_id = record.text("Btch/PmtInfId")
        count = record.text("Btch/NbOfTxs")
        self.count = int(count) if re.fullmatch("[0-9]{1,9}", count) else 0
        self.is_batch = any(path.startswith("Btch/") for path in record.texts)


def is_booked(record: Record) -> bool:
    status = record.text("Sts", "Sts/Cd", "Sts/Prtry").upper()
    if status not in {"BOOK", "PDNG", "INFO", "FUTR"}:
        raise Refusal(f"Der Status {quoted(status)} ist unbekannt." if status else "Der Status (Sts) fehlt.")
    return status == "BOOK"


class Entry:
    def __init__(self, record: Record, groups: list[Group], account: str) -> None:
        self._record, self._groups, self._account = record, groups, account
        self._details = [(detail, group.batch_id) for group in groups for detail in group.details]
        self._amount = signed_amount(record)
        self._currency = record.text("Amt@")
        self._code = read_code(record)
        self._charges = read_charges(record, self._currency)
        self._value_date = _day(record, "ValDt")
        if not (booked := _day(record, "BookgDt") or self._value_date):
            raise Refusal("Der Buchungstag fehlt.")
        self._date, self._lacks_booking_date = booked, _day(record, "BookgDt") is None

    def read(self) -> tuple[list[Transaction], str]:
        """Returns the transactions, which add up to the booking, and a discrepancy if the details do not."""
        if len(self._details) <= 1:
            return [self._whole()], ""
        amounts = [self._signed(detail) for detail, _ in self._details if detail.amount is not None]
        if len(amounts) < len(self._details):
            return [self._total()], ""
        if transactions := self._split(amounts):
            return transactions, ""
        return [self._total()], (
            f"Die Sammelbuchung vom {german.day(self._date)} lautet über "
            f"{money(self._amount, self._currency)}, ihre {german.number(len(amounts))} Einzelumsätze "
            f"ergeben aber {money(sum(amounts, ZERO), self._currency)}."
        )

    def _whole(self) -> Transaction:
        detail = self._details[0][0] if self._details else _NO_DETAIL
        charges = detail.charges if detail.charges != _NO_DETAIL.charges else self._charges
        booking = self._booking(detail, self._batch_id(), self._amount, charges)
        transaction = self._with_party(interpret(booking), detail)
        count = sum(group.count for group in self._groups)
        if not (
            is_batch(booking)
            or any(group.is_batch for group in self._groups)
            or "054" in self._record.text("AddtlInfInd/MsgNmId")
        ):
            return transaction
        is_listed = detail.end_to_end_id or detail.mandate_reference or transaction.name or transaction.iban
        if count > 1 or not is_listed:
            return replace(transaction, batch_size=count or transaction.batch_size or 1)
        return replace(transaction, batch_size=0, batch_total=self._amount)

    def _total(self) -> Transaction:
        total = interpret(self._booking(_NO_DETAIL, self._batch_id(), self._amount, self._charges))
        return replace(total, batch_size=len(self._details))

    def _split(self, amounts: list[Decimal]) -> list[Transaction]:
        """Splits a batch booking into its transactions.

        Banks give the details with their charges, without them, or charge the batch as a whole.
        """
        missing = sum(amounts, ZERO) - self._amount
        each = [detail.charges.included + detail.charges.unmarked for detail, _ in self._details]
        if not missing:
            return self._singles(amounts)
        if missing == sum(each):
            return self._singles([amount - charge for amount, charge in zip(amounts, each, strict=True)])
        if missing == self._charges.included + self._charges.unmarked:
            fee = Transaction(
                self._date,
                -missing,
                self._value_date,
                bank_reference=values.reference(self._record.text("AcctSvcrRef")),
                text="Entgelt",
                charges=missing,
                batch_total=self._amount,
                lacks_booking_date=self._lacks_booking_date,
            )
            return [*self._singles(amounts), fee]
        return []

    def _singles(self, amounts: list[Decimal]) -> list[Transaction]:
        transactions = []
        for (detail, batch_id), amount in zip(self._details, amounts, strict=True):
            single = interpret(self._booking(detail, batch_id, amount, detail.charges))
            transactions.append(
                replace(self._with_party(single, detail), batch_size=0, batch_total=self._amount)
            )
        return transactions

    def _signed(self, detail: Detail) -> Decimal:
        amount = detail.amount or ZERO
        is_debit = (detail.direction or self._record.text("CdtDbtInd")) == "DBIT"
        return ZERO - amount if is_debit else amount

    def _batch_id(self) -> str:
        """Returns the ID of the booking's batch, or an empty text if it joins several."""
        ids = {group.batch_id for group in self._groups if group.batch_id}
        ids = ids or {detail.batch_id for detail, _ in self._details}
        return ids.pop() if len(ids) == 1 else ""

    def _booking(self, detail: Detail, batch_id: str, amount: Decimal, charges: Charges) -> Booking:
        record = self._record
        marked_return = detail.has_return_information or detail.code.is_return or self._code.is_return
        original = detail.instructed or detail.amount
        if charges.included and original == abs(amount):
            original = None
        # Only the original amount can tell whether unmarked charges were taken from this booking.
        stated = charges.included + (charges.unmarked if original or marked_return else ZERO)
        return Booking(
            date=self._date,
            value_date=self._value_date,
            amount=amount,
            remittance=detail.remittance,
            text=record.text("AddtlNtryInf") or detail.text,
            end_to_end_id=detail.end_to_end_id,
            mandate_reference=detail.mandate_reference,
            batch_id=detail.batch_id or batch_id,
            bank_reference=values.reference(record.text("AcctSvcrRef")) or detail.bank_reference,
            gvc=detail.code.gvc or self._code.gvc,
            text_key=detail.code.text_key or self._code.text_key,
            marked_return=marked_return,
            marked_reversal=is_true(record.text("RvslInd")),
            reason_code=detail.reason_code,
            reason_text=f"{detail.reason_text} {detail.text}",
            original_amount=original,
            charges=stated,
            lacks_booking_date=self._lacks_booking_date,
        )

    def _with_party(self, transaction: Transaction, detail: Detail) -> Transaction:
        party = self._other_party(transaction, detail)
        return replace(transaction, name=party.name, iban=party.iban or transaction.iban)

    def _other_party(self, transaction: Transaction, detail: Detail) -> Party:
        # A return or reversal keeps the roles of the original payment, though not at every bank.
        goes_back = transaction.is_return or transaction.is_reversal
        expected, other = detail.debtor, detail.creditor
        if (transaction.amount < 0) != goes_back:
            expected, other = other, expected
        if other == _NO_DETAIL.debtor or (self._account and other.iban == self._account):
            return expected
        is_own = bool(self._account) and expected.iban == self._account
        return other if is_own or (goes_back and expected == _NO_DETAIL.debtor) else expected


def _day(record: Record, name: str) -> date | None:
    if not (text := record.text(f"{name}/Dt", f"{name}/DtTm")):
        return None
    if not (found := _DAY.match(text)) or found[1].startswith("0"):
        raise Refusal(f"{quoted(text)} ist kein Datum.")
    return values.calendar_day(*map(int, found.groups()))
