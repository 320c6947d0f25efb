"""What the letters about debits and refunds print."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from zaehlwerk.documents.contents import LetterContent, ListedItem
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.mandates.notice import DebitNotice


@dataclass(frozen=True, kw_only=True)
class ReturnedDebitLetter(LetterContent):
    letter_kind = LetterKind.RETURNED_DEBIT

    amount: Decimal
    charge: Decimal
    cause: str
    items: Sequence[ListedItem]
    total: Decimal
    due_date: date
    debit: DebitNotice | None


@dataclass(frozen=True, kw_only=True)
class AccountRequest(LetterContent):
    letter_kind = LetterKind.ACCOUNT_REQUEST

    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class MandateLetter(LetterContent):
    """Without a debit, it says that we no longer use the mandate."""

    letter_kind = LetterKind.MANDATE

    debit: DebitNotice | None = None
    plan: Mapping[str, Any] | None = None
