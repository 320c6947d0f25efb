"""What the letters about an account print."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from zaehlwerk.core.money import Amount
from zaehlwerk.core.period import Period
from zaehlwerk.documents.contents import LetterContent
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.mandates.notice import DebitNotice
from zaehlwerk.tariffs.prices import FeeRule


@dataclass(frozen=True, kw_only=True)
class FeeInvoice(LetterContent):
    letter_kind = LetterKind.FEE

    number: str
    fee: FeeRule
    vat_rate: Decimal | None
    vat: Amount
    gross: Amount
    open: Amount
    due_date: date
    explanation: str
    is_penalty: bool
    debit: DebitNotice | None
    is_one_off: bool = False
    """It is for a service that the terms do not price."""


@dataclass(frozen=True, kw_only=True)
class Receipt(LetterContent):
    letter_kind = LetterKind.RECEIPT

    amount: Decimal
    purpose: str
    balance: Decimal


@dataclass(frozen=True, kw_only=True)
class AccountStatement(LetterContent):
    """Without a period, it is the list of open items."""

    letter_kind = LetterKind.STATEMENT

    open_items: Sequence[Mapping[str, Any]]
    balance: Decimal
    period: Period | None = None
    opening: Decimal | None = None
    rows: Sequence[Mapping[str, Any]] = ()
    closing: Decimal | None = None
