"""What the dunning letters print."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, TypedDict

from zaehlwerk.billing.letter_contents import ListedPlan
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.documents.contents import LetterContent, ListedItem
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.dunning.law.conditions import Condition
from zaehlwerk.dunning.law.decision import Step
from zaehlwerk.dunning.law.interest import Accrual
from zaehlwerk.dunning.law.regimes import Regime
from zaehlwerk.mandates.notice import DebitNotice


class Debts(TypedDict):
    items: Sequence[ListedItem]
    total: Decimal
    arrears: Decimal
    secured: bool


class AboutTheCut(TypedDict):
    law: Regime
    costs: Any
    help: Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class _Demand(LetterContent):
    items: Sequence[ListedItem]
    total: Decimal
    arrears: Decimal
    secured: bool


@dataclass(frozen=True, kw_only=True)
class _DemandBeforeCut(_Demand):
    law: Regime
    costs: Any
    help: Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class Reminder(_Demand):
    letter_kind = LetterKind.REMINDER

    named_day: date | None
    accruals: Sequence[Accrual]
    has_ended: bool
    deadline_days: int


@dataclass(frozen=True, kw_only=True)
class Threat(_DemandBeforeCut):
    letter_kind = LetterKind.THREAT

    first_day: date
    accruals: Sequence[Accrual]
    named_day: date | None
    """The deadline, if it is a Mahnung too."""


@dataclass(frozen=True, kw_only=True)
class Announcement(_DemandBeforeCut):
    letter_kind = LetterKind.ANNOUNCEMENT

    named_day: date | None
    threat_on: date
    broken: bool


@dataclass(frozen=True, kw_only=True)
class AgreementOffer(LetterContent):
    letter_kind = LetterKind.AGREEMENT_OFFER

    law: Regime
    debt: Decimal
    items: Sequence[ListedItem]
    months: int
    shortest: int
    longest: int
    plan: Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class AgreementLetter(LetterContent):
    letter_kind = LetterKind.AGREEMENT

    kind: str
    plan: Mapping[str, Any]
    items: Sequence[ListedItem]
    debit: DebitNotice | None
    law: Regime
    deferred_costs: Decimal = ZERO
    objection_until: date | None = None
    is_cut: bool = False
    paused: int = 0


@dataclass(frozen=True, kw_only=True)
class AgreementEnded(LetterContent):
    letter_kind = LetterKind.AGREEMENT_ENDED

    agreed_on: date | None


@dataclass(frozen=True, kw_only=True)
class TerminationThreat(LetterContent):
    letter_kind = LetterKind.TERMINATION_THREAT

    first_day: date
    items: Sequence[ListedItem]
    total: Decimal


@dataclass(frozen=True, kw_only=True)
class _ToThirdParty(LetterContent):
    recipient: Sequence[str]
    person: str
    greeting: str = "Sehr geehrte Damen und Herren"


@dataclass(frozen=True, kw_only=True)
class WelfareNotice(_ToThirdParty):
    letter_kind = LetterKind.WELFARE_NOTICE

    cut_on: date | None
    consented: bool
    # § 41g(6) EnWG lists what may be passed on, so the frame stays without these.
    account: str = ""
    customer_number: str = ""
    supply_point: None = None


@dataclass(frozen=True, kw_only=True)
class GridOrder(_ToThirdParty):
    letter_kind = LetterKind.GRID_ORDER

    to_email: str
    action: str
    named_day: date | None
    meters: Sequence[str]
    basis: str = ""
    for_theft: bool = False
    ordered_on: date | None = None


@dataclass(frozen=True, kw_only=True)
class PrepaymentLetter(LetterContent):
    """Without a reason, it says that the Vorauszahlung ends."""

    letter_kind = LetterKind.PREPAYMENT

    plan: ListedPlan
    debit: DebitNotice | None
    reason: str = ""
    extra: Decimal = ZERO
    months: int = 0


@dataclass(frozen=True, kw_only=True)
class SecurityDemand(LetterContent):
    letter_kind = LetterKind.SECURITY

    amount: Decimal
    reason: str
    due_date: date
    months: int
    debit: DebitNotice | None


@dataclass(frozen=True, kw_only=True)
class CaseRecord(LetterContent):
    letter_kind = LetterKind.CASE_RECORD

    stage: str
    law: Regime
    step: str
    step_code: Step
    is_due: bool
    expected_on: date | None
    cut_on: date | None
    conditions: Sequence[Condition]
    arrears: Decimal
    credit: Decimal
    debts: Sequence[Mapping[str, Any]]
    timeline: Sequence[Mapping[str, Any]]
