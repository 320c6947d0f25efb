"""What an MSCONS file says."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from zaehlwerk.core.vocabulary import ReadingKind, Term

MAX_CODE_LENGTH = 70


class Measure(Term):
    READING = "reading", "Zählerstand"
    CALORIFIC_VALUE = "calorific_value", "Brennwert"
    STATE_NUMBER = "state_number", "Zustandszahl"
    CANCELLATION = "cancellation", "Storno"


class Quality(Term):
    TRUE = "true", "wahrer Wert"
    SUBSTITUTE = "substitute", "Ersatzwert"
    PROVISIONAL = "provisional", "vorläufiger Wert"
    PROPOSED = "proposed", "Vorschlagswert"
    FORECAST = "forecast", "Prognosewert"
    UNUSABLE = "unusable", "nicht verwendbarer Wert"

    @property
    def is_billable(self) -> bool:
        return self in (Quality.TRUE, Quality.SUBSTITUTE)


@dataclass(frozen=True, slots=True)
class Value:
    measure: Measure
    location: str
    """A Messlokation or a Marktlokation."""
    meter: str
    obis: str
    start: date
    end: date
    """A reading starts and ends on its day."""
    value: Decimal
    quality: Quality
    kind: ReadingKind
    corrects: bool
    """The sender says that it replaces an earlier value."""


@dataclass(frozen=True, slots=True)
class Message:
    sender: str
    number: str
    written_at: datetime | None
    digest: str
    values: tuple[Value, ...] = ()
    cancels: str = ""
    """The number of the message that this one takes back."""
    unsupported: tuple[str, ...] = ()
    """The names of what was passed over."""
    defects: tuple[str, ...] = ()
    """Why it can be shown but must not be stored."""
