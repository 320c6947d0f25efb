"""Everything that the decision rests on."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import Commodity, Supply, Term
from zaehlwerk.dunning.law.regimes import Regime, regime_on


class Stage(Term):
    REMINDED = "reminded", "Gemahnt"
    THREATENED = "threatened", "Sperre angedroht"
    ANNOUNCED = "announced", "Sperre angekündigt"
    AGREEMENT = "agreement", "Abwendungsvereinbarung"
    ORDERED = "ordered", "Sperre beauftragt"
    DISCONNECTED = "disconnected", "Gesperrt"


class BlockKind(Term):
    HARDSHIP = "hardship", "Härtefall oder besondere Schutzbedürftigkeit"
    PROSPECT = "prospect", "Hinreichende Aussicht auf Zahlung"
    HOLD = "hold", "Mahnsperre"
    INSOLVENCY = "insolvency", "Insolvenz"
    DEATH = "death", "Todesfall"
    UNDELIVERABLE = "undeliverable", "Post ist unzustellbar"
    HANDED_OVER = "handed_over", "An ein Inkassobüro abgegeben"

    @property
    def stops_reminders(self) -> bool:
        """Tells whether the block stops Mahnungen too. Hardship bars the cut, not the demand."""
        return self is not BlockKind.HARDSHIP


class Nature(Term):
    PRINCIPAL = "principal"
    SERVICE = "service"
    """A fee with an invoice of its own: dunned, but never a reason for a cut."""
    ANCILLARY = "ancillary"


@dataclass(frozen=True, slots=True)
class Debt:
    """An open claim whose demand has gone out."""

    text: str
    amount: Decimal
    due_date: date
    nature: Nature = Nature.PRINCIPAL
    by_calendar: bool = True
    """Whether passing the day is default, without a Mahnung (§ 286(2) BGB)."""
    left_out: str = ""
    """Why it is not dunned."""
    entry_id: int = 0
    granted_until: date = date.min
    """A later day that one of our letters has given for it."""
    taken_over_on: date | None = None
    """Interest up to this day was the old system's to charge."""

    @property
    def payable_until(self) -> date:
        return max(self.due_date, self.granted_until)


@dataclass(frozen=True, slots=True)
class Letter:
    written_on: date
    sent_on: date | None = None
    received_on: date | None = None
    named_day: date | None = None
    """The deadline of a Mahnung, or the day of the cut in an Ankündigung or order."""
    entry_ids: frozenset[int] | None = None
    """What a Mahnung of the old system named. One of ours names all that is overdue."""

    def names(self, debt: Debt) -> bool:
        is_listed = self.entry_ids is None or debt.entry_id in self.entry_ids
        return is_listed and debt.payable_until < self.written_on


@dataclass(frozen=True, slots=True)
class Policy:
    """The supplier's rules. For a household, the last four can only be milder than the law."""

    postal_days: int
    grace_days: int
    minimum: Decimal
    deadline_days: int
    interval_days: int
    threat_with_reminder: bool = False
    threat_weeks: int | None = None
    cut_minimum: int | None = None
    cut_installments: int | None = None
    notice_workdays: int | None = None


@dataclass(frozen=True, slots=True)
class Progress:
    """How far the case has come."""

    stage: Stage | None = None
    reminders: tuple[Letter, ...] = ()
    """The latest ones, oldest first."""
    reminder_count: int = 0
    threat: Letter | None = None
    announcement: Letter | None = None
    offer: Letter | None = None
    welfare_notice: Letter | None = None
    order: Letter | None = None
    offer_requested_on: date | None = None
    consent_on: date | None = None
    agreement_rest: Decimal | None = None
    """None unless one is running."""
    days_under_agreement: int = 0
    agreement_broken: bool = False
    for_theft: bool = False
    cut_costs_open: Decimal = ZERO


@dataclass(frozen=True, slots=True)
class Facts:
    land: str
    supply: Supply
    commodity: Commodity
    household: bool
    policy: Policy
    debts: tuple[Debt, ...] = ()
    credit: Decimal = ZERO
    installment: Decimal | None = None
    annual_bill: Decimal | None = None
    """Needed only where there is no Abschlag."""
    supply_end: date | None = None
    blocks: tuple[BlockKind, ...] = ()
    debit_under_way: bool = False
    last_reminder: Letter | None = None
    """Of this or an earlier case."""
    progress: Progress = field(default_factory=Progress)
    waiting_transfer: str = ""
    """A transfer that names this account and that no clerk has assigned yet."""

    def regime(self, day: date) -> Regime:
        """Returns the law of that day, made milder by the terms and with no figure left open."""
        law, policy = regime_on(day, self.supply, self.commodity, household=self.household), self.policy
        cut_minimum = None if policy.cut_minimum is None else Decimal(policy.cut_minimum)
        usual = Regime(law.name, law.basis)
        figures: dict[str, Any] = {
            name: max(
                (each for each in (getattr(law, name), agreed) if each is not None),
                default=getattr(usual, name),
            )
            for name, agreed in (
                ("threat_weeks", policy.threat_weeks),
                ("minimum", cut_minimum),
                ("installments", policy.cut_installments),
                ("notice_workdays", policy.notice_workdays),
            )
        }
        return replace(law, **figures)
