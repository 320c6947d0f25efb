"""What the letters about a contract's life print."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, TypedDict

from zaehlwerk.billing.calculation.forecast import Forecast
from zaehlwerk.billing.letter_contents import ListedPlan
from zaehlwerk.contracts.models import EndReason
from zaehlwerk.core.money import Amount
from zaehlwerk.documents.contents import LetterContent
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.mandates.notice import DebitNotice
from zaehlwerk.tariffs.price_sheet import ListedFee, PriceSheet
from zaehlwerk.tariffs.prices import FeeRule


@dataclass(frozen=True, kw_only=True)
class OrderReceipt(LetterContent):
    letter_kind = LetterKind.ORDER_RECEIPT

    tariff: str
    received_on: date
    wished_start: date | None


@dataclass(frozen=True, kw_only=True)
class OrderDeclined(LetterContent):
    letter_kind = LetterKind.ORDER_DECLINED

    tariff: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class ContractConfirmation(LetterContent):
    letter_kind = LetterKind.CONFIRMATION

    start: date
    order: Mapping[str, Any] | None
    continues: str | None
    register_entry: str
    contract: Mapping[str, Any]
    rules: Mapping[str, Any]
    guaranteed_until: date | None
    withdrawal_until: date | None
    withdrawal_page: str
    bonuses: Sequence[Mapping[str, Any]]
    lapsed: Sequence[str]
    meters: Sequence[str]
    calorific_value: Decimal | None
    grid_operator: Mapping[str, Any]
    sheet: PriceSheet
    fees: Sequence[ListedFee]
    forecast: Forecast
    plan: ListedPlan | None
    debit: DebitNotice | None


@dataclass(frozen=True, kw_only=True)
class TerminationLetter(LetterContent):
    letter_kind = LetterKind.TERMINATION

    reason: EndReason
    by_supplier: bool
    received_on: date | None
    ends_on: date
    never_supplied: bool
    tariff: str
    last_year_kwh: int | None
    forfeited: Sequence[str]
    grounds: str = ""
    new_supplier: str = ""
    following: str | None = None
    has_reading: bool = False
    handover_read_on: date | None = None


@dataclass(frozen=True, kw_only=True)
class SubstituteEnd(LetterContent):
    letter_kind = LetterKind.SUBSTITUTE_END

    ends_on: date
    basic_supply: bool
    has_contract: bool


@dataclass(frozen=True, kw_only=True)
class _Change(LetterContent):
    starts_on: date
    last_day: date
    tariff: str
    supply: str
    cause: str
    replaces: date | None


class ChangeBasics(TypedDict):
    starts_on: date
    last_day: date
    tariff: str
    supply: str
    cause: str
    replaces: date | None


@dataclass(frozen=True, kw_only=True)
class PriceChange(_Change):
    letter_kind = LetterKind.PRICE_CHANGE

    comparison: Mapping[str, Any]
    vat_rate: Decimal
    provisional: Sequence[str]
    year: Mapping[str, Any] | None = None
    installment: Mapping[str, Any] | None = None
    debit: DebitNotice | None = None


@dataclass(frozen=True, kw_only=True)
class TermsChange(_Change):
    letter_kind = LetterKind.TERMS_CHANGE

    rows: Sequence[Mapping[str, str]]
    by_silence: bool


@dataclass(frozen=True, kw_only=True)
class BonusLetter(LetterContent):
    letter_kind = LetterKind.BONUS

    name: str
    gross: Amount
    # A voucher has none of these.
    number: str = ""
    vat_rate: Decimal | None = None
    net: Decimal | None = None
    vat: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class ComplaintAnswer(LetterContent):
    letter_kind = LetterKind.COMPLAINT_ANSWER

    text: str
    remedied: bool


@dataclass(frozen=True, kw_only=True)
class MeterTestLetter(LetterContent):
    """Confirms the request, or once it is `done`, gives the result."""

    letter_kind = LetterKind.METER_TEST

    held: str | None = None
    fee: FeeRule | None = None
    done: bool = False
    within_limits: bool = False


@dataclass(frozen=True, kw_only=True)
class VisitNotice(LetterContent):
    letter_kind = LetterKind.ACCESS

    first: date
    second: date
    hours: str
    purpose: str


@dataclass(frozen=True, kw_only=True)
class Disclosure(LetterContent):
    letter_kind = LetterKind.DISCLOSURE

    sections: Sequence[Mapping[str, Any]]
    years: int


@dataclass(frozen=True, kw_only=True)
class ActivationLetter(LetterContent):
    letter_kind = LetterKind.ACTIVATION

    code: str
    until: date
    link: str


@dataclass(frozen=True, kw_only=True)
class Goodwill(LetterContent):
    letter_kind = LetterKind.GOODWILL

    number: str
    reason: str
    net: Decimal
    vat_rate: Decimal
    vat: Decimal
    gross: Decimal
    is_paid_out: bool
    debit: DebitNotice | None
    plan: Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class FreeLetter(LetterContent):
    letter_kind = LetterKind.FREE_LETTER

    text: str
