"""Everything that a bill is computed from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.vocabulary import (
    MAIN_POSITION,
    BillKind,
    BonusKind,
    ReadingKind,
    RegisterName,
    Term,
    VatMethod,
    Weighting,
)
from zaehlwerk.tariffs.prices import Metering, Product
from zaehlwerk.tariffs.rates import RateTable

# A shorter period says too little about a year.
MIN_REPRESENTATIVE_DAYS = 180


class Source(Term):
    """How a meter's state was found, which the bill must say (§ 40a(1) EnWG)."""

    REMOVAL = "removal", "beim Ausbau abgelesen"
    INSTALLATION = "installation", "beim Einbau abgelesen"
    MOVE_OUT = "move_out", "bei Lieferende abgelesen"
    OPERATOR = "operator", "abgelesen"
    CUSTOMER = "customer", "selbst abgelesen"
    MOVE_IN = "move_in", "bei Lieferbeginn abgelesen"
    SUBSTITUTE = "substitute", "Ersatzwert"
    INTERPOLATED = "interpolated", "errechnet"
    EXTRAPOLATED = "extrapolated", "hochgerechnet"
    ESTIMATED = "estimated", "geschätzt"

    @property
    def is_computed(self) -> bool:
        return self in (Source.SUBSTITUTE, Source.INTERPOLATED, Source.EXTRAPOLATED, Source.ESTIMATED)

    @property
    def is_projected(self) -> bool:
        """Tells whether the bill worked it out with no later reading to go by."""
        return self in (Source.EXTRAPOLATED, Source.ESTIMATED)

    @property
    def rests_on_other_days(self) -> bool:
        """Tells whether a reading of a later day can change such a state."""
        return self.is_projected or self is Source.INTERPOLATED


@dataclass(frozen=True, slots=True)
class State:
    """What a register shows at the end of a day."""

    day: date
    value: Decimal
    source: Source

    @classmethod
    def read(cls, day: date, value: Decimal, kind: ReadingKind) -> "State":
        return cls(day - DAY if kind is ReadingKind.MOVE_IN else day, value, Source(kind.value))


@dataclass(frozen=True, slots=True)
class RegisterFacts:
    name: RegisterName
    readings: tuple[State, ...]
    billed: State | None = None
    """Where this contract's last bill ended."""
    handed_over: State | None = None
    """Where the previous occupant's last bill ended."""


@dataclass(frozen=True, slots=True)
class MeterFacts:
    number: str
    registers: tuple[RegisterFacts, ...]
    metering: Metering = field(default_factory=Metering)
    digits: int = 6
    factor: Decimal = Decimal(1)
    installed_on: date | None = None
    removed_on: date | None = None
    position: int = MAIN_POSITION
    """Meters in different positions count side by side."""
    low_rate_percent: Decimal | None = None
    """The share of NT that the contract states."""

    def service_in(self, period: Period) -> Period | None:
        """Returns the days of the period on which this meter was installed.

        An exchange counts for the end of its day, so that day is the old meter's.
        """
        start = max(period.start, self.installed_on + DAY) if self.installed_on else period.start
        end = min(period.end, self.removed_on) if self.removed_on else period.end
        return Period(start, end) if start <= end else None


@dataclass(frozen=True, slots=True)
class GasFacts:
    state_number: Decimal | None
    district: str
    calorific_values: Mapping[date, Decimal]
    """By the first day of their month."""
    reported: tuple[tuple[Period, Decimal], ...] = ()
    """Brennwerte sent for this very Verbrauchsstelle, newest first. They go before the district's."""
    reported_state_numbers: tuple[tuple[Period, Decimal], ...] = ()
    """Zustandszahlen that the grid operator sent for dated periods, newest first."""
    entered_state_numbers: tuple[tuple[date, Decimal], ...] = ()
    """Those that a clerk entered, each with its first day. `state_number` holds before all dated ones."""


@dataclass(frozen=True, slots=True)
class Pricing:
    """What turns a quantity into money, for bills and forecasts alike."""

    product: Product
    rates: RateTable
    weighting: Weighting
    vat_method: VatMethod = VatMethod.SLICES
    capacity_kw: Decimal = Decimal(0)
    others: tuple[tuple[Period, Product], ...] = ()
    """The days before and after a change of tariff."""

    def on(self, day: date) -> "Pricing":
        return next(
            (replace(self, product=other, others=()) for days, other in self.others if day in days), self
        )

    def spells(self, period: Period) -> list[tuple[Period, "Pricing"]]:
        edges = (day for days, _ in self.others for day in (days.start, days.end + DAY))
        return [(part, self.on(part.start)) for part in period.cut(edges)]


@dataclass(frozen=True, slots=True)
class Limits:
    min_factor: Decimal
    max_factor: Decimal
    max_balance: Decimal

    def allow(self, annual_kwh: int, expected_kwh: int) -> bool:
        return self.min_factor * expected_kwh <= annual_kwh <= self.max_factor * expected_kwh


@dataclass(frozen=True, slots=True)
class Advance:
    """An Abschlag that the bill settles, or the sum that another system took for the period."""

    due_date: date | None
    demanded: Decimal
    received: Decimal
    vat_rate: Decimal


class YearBasis(Term):
    """Where an annual consumption comes from."""

    PERIOD = "period"
    TWELVE_MONTHS = "twelve_months"
    EXPECTED = "expected"


@dataclass(frozen=True, slots=True)
class Precedent:
    """An annual consumption from which a later one is estimated."""

    annual_kwh: int
    kwh_by_register: Mapping[RegisterName, int] = field(default_factory=dict)
    basis: YearBasis = YearBasis.PERIOD


@dataclass(frozen=True, slots=True)
class BilledPeriod:
    period: Period
    kwh_by_register: Mapping[RegisterName, int]

    @property
    def kwh(self) -> int:
        return sum(self.kwh_by_register.values())


@dataclass(frozen=True, slots=True)
class Slice:
    """Days within which no price, rate or Zustandszahl changes."""

    period: Period
    metering: Metering
    kwh: dict[RegisterName, int]


@dataclass(frozen=True, slots=True)
class InterimBill:
    number: str
    annual_kwh: int
    """It selected the bill's Preisstufe."""
    slices: tuple[Slice, ...]


@dataclass(frozen=True, slots=True)
class BonusFacts:
    key: int
    name: str
    kind: BonusKind
    gross: Decimal
    earned_on: date
    granted: bool
    forfeited: bool


@dataclass(frozen=True, slots=True)
class BillFacts:
    period: Period
    kind: BillKind
    pricing: Pricing
    meters: tuple[MeterFacts, ...]
    expected_kwh: int
    limits: Limits
    gas: GasFacts | None = None
    advances: tuple[Advance, ...] = ()
    precedent: Precedent | None = None
    may_estimate: bool = False
    pays_installments: bool = True
    bonuses: tuple[BonusFacts, ...] = ()
    history: tuple[BilledPeriod, ...] = ()
    """The contract's bills that lead up to this period without a gap, oldest first."""
    interim_bills: tuple[InterimBill, ...] = ()
    """Those whose Preisstufe this bill settles, oldest first."""
    is_overlong: bool = False
    """The first period after a takeover is far longer than the Turnus."""
    awaits_closing_reading: bool = False
    """A letter has asked for it, so an earlier reading is not projected yet."""
    is_forecast: bool = False
    """Nothing will be charged, so the last known statutory rates will do."""
