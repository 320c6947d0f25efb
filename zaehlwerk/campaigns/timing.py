"""From which day an announced change can hold: § 5(2) GVV, §§ 38(3) and 41(5) EnWG."""

from dataclasses import dataclass
from datetime import date, timedelta

from zaehlwerk.core.period import DAY, add_months
from zaehlwerk.core.vocabulary import Supply

BASIC_SUPPLY_WEEKS = 6


@dataclass(frozen=True, slots=True)
class ChangeRule:
    """The agreed rule for announcing changes. The law may ask for more."""

    supply: Supply
    weeks: int
    on_first: bool

    def allowed_from(self, day: date) -> date:
        """Returns this day, or the next on which a change may begin."""
        if self.supply is Supply.SUBSTITUTE and 1 < day.day <= 15:
            return day.replace(day=15)
        if day.day != 1 and (self.on_first or self.supply is not Supply.SPECIAL):
            return add_months(day.replace(day=1), 1)
        return day

    def earliest(self, sent: date, received: date, *, household: bool) -> date:
        if self.supply is Supply.SUBSTITUTE:
            return self.allowed_from(sent)
        if self.supply is Supply.BASIC:
            # The letter goes out as the change is published; its arrival does not count.
            last_day = sent + timedelta(weeks=max(self.weeks, BASIC_SUPPLY_WEEKS))
        else:
            statutory = add_months(received, 1) if household else received + timedelta(weeks=2)
            last_day = max(statutory, received + timedelta(weeks=self.weeks))
        return self.allowed_from(last_day + DAY)
