"""Decides which bookings of a statement are stored already.

Downloads overlap, and one booking comes in several formats. Each stored line can stand for only one
booking of a statement, so two identical payments stay two.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from itertools import islice, product

from zaehlwerk.core.grouping import grouped
from zaehlwerk.payments.bank.comparison import NEARBY, Verdict, compare, plain_id, shared_reference, spellings
from zaehlwerk.payments.bank.sequence import StatementSequence
from zaehlwerk.payments.models import BankLine, LineState

POSSIBLE_DUPLICATE = "Vielleicht schon gebucht: Ein anderer Auszug enthält einen sehr ähnlichen Umsatz"
# What one download may lack and a later one supply.
DETAILS = ("name", "iban", "purpose", "end_to_end_id", "mandate_reference")
# How many stored lines that share a day, an amount and one more field are compared with a booking.
LOOK_ALIKES = 200

_Key = tuple[object, ...]
_Preference = Callable[[BankLine, BankLine], object]
# The closest pairs are formed first, so that a vaguer booking takes no line that is another's.
_ROUNDS: tuple[tuple[Verdict, _Preference], ...] = (
    (Verdict.SAME, shared_reference),
    (Verdict.SAME, lambda a, b: a.value_date == b.value_date and spellings(a.purpose) & spellings(b.purpose)),
    (Verdict.SAME, lambda a, b: spellings(a.purpose) & spellings(b.purpose)),
    (Verdict.SAME, lambda a, b: True),
    (Verdict.LIKELY, lambda a, b: True),
)
_ANY_IBAN = "*"


class Recogniser:
    def __init__(self, stored: Iterable[BankLine]) -> None:
        self._by_amount = grouped(stored, lambda line: line.total)
        self._sequence = StatementSequence(line for same in self._by_amount.values() for line in same)
        self._stored_as: dict[int, BankLine] = {}
        self.updated: dict[int, BankLine] = {}
        """Stored lines whose `seen_in` or `DETAILS` have changed, by id."""
        self.completed: set[int] = set()
        """The ids of those that have gained `DETAILS`."""
        self.proven_separate: set[int] = set()
        """The ids of possible duplicates that a statement lists beside the line that they resemble."""

    def new_among(self, lines: list[BankLine], source: str) -> list[BankLine]:
        """Returns those bookings of one statement in the format `source` that are not stored for certain.

        One that is likely to be stored has `duplicate_of` set.
        """
        self._sequence.add(lines)
        for amount, same in grouped(lines, lambda line: line.total).items():
            if stored := self._by_amount[amount]:
                self._pair(same, stored, source)
        unknown = [line for line in lines if id(line) not in self._stored_as]
        for line in unknown:
            self._by_amount[line.total].append(line)
        return unknown

    def stored_line(self, line: BankLine) -> BankLine:
        """Returns the line that stands for a booking that `new_among` has seen."""
        return self._stored_as.get(id(line), line)

    def _pair(self, lines: list[BankLine], stored: list[BankLine], source: str) -> None:
        taken: set[object] = set()
        exact = _Index(stored, taken, lambda line: [_exact_key(line, source)])
        rest = self._claim(lines, exact, lambda line: [_exact_key(line, source)], Verdict.SAME)
        if rest:
            index = _Index(stored, taken, _stored_keys)
            days = {day for line in stored for day in _days(line)}

            def keys(line: BankLine) -> Iterator[_Key]:
                return _search_keys(line, days)

            rest = [line for line in rest if any(self._fits(each, line) for each in index.find(keys(line)))]
            for verdict, preference in _ROUNDS:
                rest = self._claim(rest, index, keys, verdict, preference)
        shown = {
            self.stored_line(line).pk: self.stored_line(line) for line in lines if id(line) in self._stored_as
        }
        self.proven_separate |= {
            pk for pk, line in shown.items() if line.is_possible_duplicate and line.duplicate_of_id in shown
        }

    def _fits(self, stored: BankLine, line: BankLine, at_least: Verdict = Verdict.LIKELY) -> bool:
        return compare(stored, line) >= at_least and not self._sequence.separates(stored, line)

    def _claim(
        self,
        lines: list[BankLine],
        index: "_Index",
        keys: Callable[[BankLine], Iterable[_Key]],
        verdict: Verdict,
        preference: _Preference = lambda stored, line: True,
    ) -> list[BankLine]:
        """Pairs each line with the first free one that fits, and returns those that found none."""
        rest = []
        for line in lines:
            alike = (each for each in index.find(keys(line)) if preference(each, line))
            if (found := next((each for each in alike if self._fits(each, line, verdict)), None)) is None:
                rest.append(line)
                continue
            index.take(found)
            if verdict is Verdict.SAME:
                self._note_repetition(found, line)
            else:
                line.duplicate_of, line.remark = found.duplicate_of or found, POSSIBLE_DUPLICATE
        return rest

    def _note_repetition(self, stored: BankLine, line: BankLine) -> None:
        self._stored_as[id(line)] = stored
        references = {source: stored.seen_in.get(source) or each for source, each in line.seen_in.items()}
        has_changed = not references.items() <= stored.seen_in.items()
        stored.seen_in |= references
        # A line that was dealt with and names nobody has been erased, and stays so.
        may_gain = stored.state == LineState.OPEN or any(getattr(stored, name) for name in DETAILS)
        gained = [name for name in DETAILS if may_gain and getattr(line, name) and not getattr(stored, name)]
        for name in gained:
            setattr(stored, name, getattr(line, name))
        if stored.pk and gained:
            self.completed.add(stored.pk)
        if stored.pk and (has_changed or gained):
            self.updated[stored.pk] = stored


class _Index:
    """Finds stored lines by their keys, as long as no booking of the statement has taken them."""

    def __init__(
        self, lines: list[BankLine], taken: set[object], keys: Callable[[BankLine], Iterable[_Key]]
    ) -> None:
        self._taken = taken
        self._keys = {id(line): list(keys(line)) for line in lines if _booking(line) not in taken}
        self._buckets: dict[_Key, dict[int, BankLine]] = defaultdict(dict)
        for line in lines:
            for key in self._keys.get(id(line), ()):
                self._buckets[key][id(line)] = line

    def find(self, keys: Iterable[_Key]) -> Iterator[BankLine]:
        for key in keys:
            for line in islice(self._buckets.get(key, {}).values(), LOOK_ALIKES):
                if _booking(line) not in self._taken:
                    yield line

    def take(self, line: BankLine) -> None:
        self._taken.add(_booking(line))
        for key in self._keys[id(line)]:
            self._buckets[key].pop(id(line), None)


def _booking(line: BankLine) -> object:
    """Identifies the booking. A confirmed duplicate is only another spelling of the line that it repeats."""
    return line.duplicate_of_id if line.is_confirmed_duplicate else line.pk or id(line)


def _exact_key(line: BankLine, source: str) -> _Key:
    return line.date, line.value_date, line.seen_in.get(source), *(getattr(line, name) for name in DETAILS)


def _days(line: BankLine) -> list[date]:
    return list(dict.fromkeys((line.date, line.value_date or line.date)))


def _marks(line: BankLine) -> list[str]:
    """Lists what a line may share with its twin, the most telling first. The empty mark finds any line."""
    references = *line.seen_in.values(), plain_id(line.end_to_end_id), plain_id(line.mandate_reference)
    texts = *sorted(spellings(line.purpose)), *sorted(spellings(line.name))
    return [*filter(None, (*references, *texts)), ""]


def _stored_keys(line: BankLine) -> Iterator[_Key]:
    return product(_marks(line), _days(line), (line.iban, _ANY_IBAN))


def _search_keys(line: BankLine, stored_days: set[date]) -> Iterator[_Key]:
    around = (line.date + timedelta(days=count) for count in range(-NEARBY.days, NEARBY.days + 1))
    days = [day for day in dict.fromkeys((*_days(line), *around)) if day in stored_days]
    return product(_marks(line), days, (line.iban, "") if line.iban else (_ANY_IBAN,))
