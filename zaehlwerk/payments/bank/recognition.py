"""Which bookings of a file are stored already.

Downloads overlap, and one booking comes in several formats. Each stored line can stand for only one
booking of a statement, so two identical payments stay two.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from zaehlwerk.ledger.allocation import squeezed
from zaehlwerk.payments.models import BankLine

Key = tuple[object, ...]
# How many lines of one day and amount are compared with a booking that formats spell differently.
LOOK_ALIKES = 200


def _exact(line: BankLine) -> Key:
    return line.date, line.total.amount, line.iban, line.end_to_end_id, squeezed(line.purpose)


def _marks(line: BankLine) -> set[str]:
    marks = line.end_to_end_id, line.iban, line.mandate_reference, squeezed(line.purpose), squeezed(line.name)
    return set(filter(None, marks))


def _loose(line: BankLine) -> Iterator[Key]:
    yield from ((line.date, line.total.amount, mark) for mark in sorted(_marks(line)))
    yield line.date, line.total.amount


def _compatible(one: BankLine, other: BankLine) -> bool:
    """Formats drop fields, cut texts short and spell umlauts their own way, but they keep the digits."""
    pairs = (one.iban, other.iban), (one.end_to_end_id, other.end_to_end_id)
    if any(a and b and a != b for a, b in pairs):
        return False
    if one.batch_size or other.batch_size:
        return all(line.batch_size or not (line.iban or line.end_to_end_id) for line in (one, other))
    marks = _marks(one), _marks(other)
    if all(marks) and not marks[0] & marks[1]:
        return False
    # Each format describes a return in words of its own.
    if (one.is_return and other.is_return) or (one.end_to_end_id and other.end_to_end_id):
        return True
    shorter, longer = sorted((re.sub(r"\D", "", line.purpose) for line in (one, other)), key=len)
    return longer.startswith(shorter)


class Recogniser:
    def __init__(self, stored: Iterable[BankLine]) -> None:
        self._lines = list(stored)
        self.updated: dict[int, BankLine] = {}

    def new_among(self, lines: list[BankLine], source: str) -> list[BankLine]:
        """Returns those of a statement's bookings that are not stored yet. `source` is its format."""
        days = {line.date for line in lines}
        free = {id(line): line for line in self._lines if line.date in days}
        unknown = self._claim(lines, source, free, lambda line: [(*_exact(line), line.seen_in.get(source))])
        # A booking that the bank numbers otherwise in this very format is another booking.
        unnumbered = {key: line for key, line in free.items() if not line.seen_in.get(source)}
        unknown = self._claim(unknown, source, unnumbered, lambda line: [_exact(line)])
        unseen = {key: line for key, line in unnumbered.items() if source not in line.seen_in}
        unknown = self._claim(unknown, source, unseen, _loose)
        self._lines += unknown
        return unknown

    def _claim(
        self,
        lines: list[BankLine],
        source: str,
        free: dict[int, BankLine],
        keys: Callable[[BankLine], Iterable[Key]],
    ) -> list[BankLine]:
        if not free:
            return lines
        index: dict[Key, dict[int, BankLine]] = defaultdict(dict)
        for stored in free.values():
            for key in keys(stored):
                index[key][id(stored)] = stored
        unknown = []
        for line in lines:
            alike = (each for key in keys(line) for each in islice(index.get(key, {}).values(), LOOK_ALIKES))
            if (same := next((each for each in alike if _compatible(each, line)), None)) is None:
                unknown.append(line)
                continue
            del free[id(same)]
            for key in keys(same):
                del index[key][id(same)]
            if same.seen_in.get(source) != line.seen_in[source]:
                same.seen_in[source] = line.seen_in[source]
                self.updated |= {same.pk: same} if same.pk else {}
        return unknown
