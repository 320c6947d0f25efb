"""From the times in DTM segments to German days and gas days."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

from zaehlwerk.core.period import DAY, EARLIEST, LATEST
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.metering.mscons.edifact import Segment

GERMANY = ZoneInfo("Europe/Berlin")
DAY_BEGINS = {Commodity.ELECTRICITY: timedelta(0), Commodity.GAS: timedelta(hours=6)}

_DATE = r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)"
_MINUTES = _DATE + r"(?P<hour>[01]\d|2[0-3]|24(?=00))(?P<minute>[0-5]\d)"
_SECONDS = _MINUTES + r"(?P<second>[0-5]\d)"
_ZONE = r"(?P<zone>[+-]\d\d?)(?:00)?"
_FORMATS = {
    "102": (_DATE, "20260131"),
    "203": (_MINUTES, "202601312300"),
    "204": (_SECONDS, "20260131230000"),
    "303": (_MINUTES + _ZONE, "202601312300?+00"),
    "304": (_SECONDS + _ZONE, "20260131230000?+00"),
}


@dataclass(frozen=True, slots=True)
class Moment:
    clock: datetime
    """German time. For a bare date, its midnight."""
    has_time: bool

    def day_begun(self, commodity: Commodity) -> date:
        """Returns the day that runs from this moment on."""
        return self._since_day_began(commodity).date()

    def day_ended(self, commodity: Commodity) -> date:
        """Returns the day that runs up to this moment.

        The very start of a day is the end of the one before.
        """
        moment = self._since_day_began(commodity)
        return (
            moment.date() - DAY if self.has_time and moment.time() == datetime.min.time() else moment.date()
        )

    def _since_day_began(self, commodity: Commodity) -> datetime:
        # Arithmetic within one zone goes by the wall clock, as the gas day does when summer time changes.
        return self.clock - DAY_BEGINS[commodity] if self.has_time else self.clock

    @property
    def utc(self) -> datetime:
        return self.clock.astimezone(UTC)


def read_moment(segment: Segment) -> Moment:
    text, code = segment.part(0, 1), segment.part(0, 2)
    if code not in _FORMATS:
        raise segment.fault(f"Das Zeitformat fehlt oder ist unbekannt. Möglich sind {', '.join(_FORMATS)}.")
    pattern, example = _FORMATS[code]
    remedy = f"Das ist kein gültiger Zeitpunkt. Format {code} sieht so aus: {example}."
    if not (match := re.fullmatch(pattern, text, re.ASCII)):
        raise segment.fault(remedy)
    n = {name: int(value) for name, value in match.groupdict().items()}
    try:
        zone = timezone(timedelta(hours=n["zone"])) if "zone" in n else GERMANY
        midnight = datetime(n["year"], n["month"], n["day"], tzinfo=zone)
    except ValueError:
        raise segment.fault(remedy) from None
    if not EARLIEST <= midnight.date() <= LATEST:
        raise segment.fault(f"Das Jahr muss zwischen {EARLIEST.year} und {LATEST.year} liegen.")
    time = timedelta(hours=n.get("hour", 0), minutes=n.get("minute", 0), seconds=n.get("second", 0))
    return Moment((midnight + time).astimezone(GERMANY), "hour" in n)
