"""What the letters about bills and Abschläge print."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, TypedDict

from zaehlwerk.billing.announcements import ListedPayment
from zaehlwerk.billing.calculation.bill import Calculation
from zaehlwerk.billing.calculation.facts import Advance, Source, State
from zaehlwerk.billing.calculation.forecast import Forecast
from zaehlwerk.billing.calculation.lines import Line, Tax
from zaehlwerk.billing.calculation.provisional import ProvisionalRate
from zaehlwerk.billing.calculation.quantity import Basis
from zaehlwerk.billing.comparison import Bar
from zaehlwerk.billing.settlement import Settlement
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.money import Amount
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import BillKind, RegisterName
from zaehlwerk.documents import letters
from zaehlwerk.documents.contents import LetterContent, Message
from zaehlwerk.documents.einvoice.parties import Buyer
from zaehlwerk.documents.models import Document, LetterKind
from zaehlwerk.ledger.upcoming import Due
from zaehlwerk.mandates.notice import DebitNotice


class ListedPlan(TypedDict):
    amount: Amount
    first_due: date
    dues: Sequence[ListedPayment]


class Operator(TypedDict):
    name: str
    code: str


class ReplacedBill(TypedDict):
    number: str
    date: date
    gross: Amount


class TariffSpell(TypedDict):
    period: Period
    tariff: str


class GrantedBonus(TypedDict):
    name: str
    gross: Amount
    vat: Decimal
    granted_on: date


class CancelledBill(TypedDict):
    title: str
    number: str
    date: date
    period: Period


class ListedTax(TypedDict):
    rate: Decimal
    net: Decimal
    vat: Decimal


class RegisterToRead(TypedDict):
    meter: str
    digits: int
    name: RegisterName
    last: State | None


@dataclass(frozen=True, kw_only=True)
class Invoice(LetterContent):
    """The number is added when the bill is posted."""

    letter_kind = LetterKind.INVOICE

    kind: BillKind
    kind_label: str
    period: Period
    days: int
    replaces: ReplacedBill | None
    business: bool
    buyer: Buyer | None
    bill: Calculation
    spells: Sequence[TariffSpell]
    bonuses: Sequence[GrantedBonus]
    sources: Mapping[Source, str]
    computed_sources: Sequence[Source]
    interpolated: bool
    rolled_over: bool
    weighting: str
    asked_on: date | None
    advances: Sequence[Advance]
    settlement: Settlement
    plan: ListedPlan | None
    debit: DebitNotice | None
    payout: str | None
    contract: Mapping[str, Any]
    current_prices: Sequence[Mapping[str, Any]] | None
    provisional_prices: Sequence[str]
    grid_subsidy: bool
    meter_kind: str
    grid_operator: Operator
    metering_operator: Operator
    melo_id: str
    last_year: Sequence[Bar]
    peers: Sequence[Bar]
    fuel_mix: Mapping[str, Any] | None

    def draft(self, title: str, contract: Contract, supplier: Supplier, today: date) -> Document:
        """Works like `write`, but leaves converting the content to the database, which is quicker."""
        return letters.draft(self.letter_kind, title, contract, supplier, today, **vars(self))


@dataclass(frozen=True, kw_only=True)
class Cancellation(LetterContent):
    letter_kind = LetterKind.CANCELLATION

    number: str
    cancelled: CancelledBill
    reason: str
    billed_again: bool
    kwh: int
    taxes: Sequence[ListedTax]
    gross: Amount
    collecting: bool
    # Only an e-invoice has these.
    buyer: Buyer | None = None
    period: Period | None = None
    bill: Mapping[str, Any] | None = None


@dataclass(frozen=True, kw_only=True)
class InstallmentPlanLetter(LetterContent):
    letter_kind = LetterKind.INSTALLMENT_PLAN

    tariff: str
    plan: ListedPlan
    forecast: Forecast | None
    debit: DebitNotice | None


@dataclass(frozen=True, kw_only=True)
class ReadingRequestLetter(LetterContent):
    letter_kind = LetterKind.READING_REQUEST

    period: Period
    link: str
    final: bool
    reply_by: date
    household: bool
    remote: bool
    registers: Sequence[RegisterToRead]


@dataclass(frozen=True, kw_only=True)
class BillingInformation(LetterContent):
    letter_kind = LetterKind.INFORMATION

    period: Period
    next_cutoff: date
    kwh: int
    annual_kwh: int
    expected_kwh: int
    basis: Basis | None
    gross: Decimal
    paid: Decimal
    provisional_rates: Sequence[ProvisionalRate]


@dataclass(frozen=True, kw_only=True)
class ChangedPayments(Message):
    plan: Mapping[str, Sequence[ListedPayment]]
    refund: Due | None
    debit: DebitNotice | None


@dataclass(frozen=True, kw_only=True)
class CreditNote(LetterContent):
    """Gives back what another system billed on too high an estimate."""

    letter_kind = LetterKind.CREDIT_NOTE

    number: str
    corrects: str
    """The number of that system's bill, if it is known."""
    period: Period
    states: Sequence[Mapping[str, Any]]
    kwh: int
    lines: Sequence[Line]
    taxes: Sequence[Tax]
    gross: Decimal
