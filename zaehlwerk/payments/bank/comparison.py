"""Judges whether two bank lines of one amount, from different statements, are the same booking."""

import re
from datetime import date, timedelta
from enum import Enum, IntEnum, auto
from functools import lru_cache
from typing import assert_never

from zaehlwerk.core.search_keys import fold
from zaehlwerk.payments.models import BankLine

# How far a booking date may lie from its value date: Good Friday to the Tuesday after Easter, and a day.
NEARBY = timedelta(days=5)
# Notifications and intraday reports each show a part of a day.
PARTIAL_FORMATS = ("camt.052", "camt.054")
# Shorter references and texts recur by chance.
_TELLING_LENGTH = 10
# No format has less room for a reference.
_SHORTEST_FIELD = 16
# Excel keeps 15 digits of a number, and rounds the last.
_DIGITS_KEPT_BY_EXCEL = 14
_ROUNDED_BY_EXCEL = re.compile(r"\d(?:[.,]\d+)?E\+\d+")
_LONG_NUMBER = re.compile(r"\d{4,}")


class Verdict(IntEnum):
    DIFFERENT = auto()
    LIKELY = auto()
    SAME = auto()


class _Days(Enum):
    SAME = auto()
    POSSIBLY_SAME = auto()
    """One line may give the value date where the other gives the booking date."""
    NEARBY = auto()
    APART = auto()


class _Field(Enum):
    EQUAL = auto()
    SHORTENED = auto()
    MISSING = auto()
    DIFFERENT = auto()


def compare(stored: BankLine, new: BankLine) -> Verdict:
    by_dates = _verdict_of_dates(stored, new)
    if by_dates is Verdict.DIFFERENT:
        return by_dates
    verdict = min(by_dates, _compare_content(stored, new))
    return Verdict.SAME if verdict is Verdict.LIKELY and _was_merged_before(stored, new) else verdict


def shared_reference(one: BankLine, other: BankLine) -> str:
    """Returns the bank's own reference, if both lines carry the same."""
    return max({*one.seen_in.values()} & {*other.seen_in.values()}, key=len, default="")


def is_telling(reference: str) -> bool:
    """Tells whether a bank's reference is too long to recur by chance."""
    return len(reference) >= _TELLING_LENGTH


def booking_days(line: BankLine) -> list[date]:
    """Returns the booking date or, where the file gave only the value date, each day that it may be."""
    count = NEARBY.days if line.lacks_booking_date else 0
    return [line.date + timedelta(days=later) for later in range(count + 1)]


def _in_one_format(one: BankLine, other: BankLine) -> bool:
    return one.seen_in.keys() == other.seen_in.keys()


def _was_merged_before(stored: BankLine, new: BankLine) -> bool:
    """Tells whether an older line has been merged with this spelling before.

    Older lines were merged across formats without asking, and a file loaded again must change nothing.
    """
    return (
        stored.value_date is None and stored.date == new.date and new.seen_in.keys() < stored.seen_in.keys()
    )


def _verdict_of_dates(stored: BankLine, new: BankLine) -> Verdict:
    reference = shared_reference(stored, new)
    has_same_id = _compare_ids(stored.end_to_end_id, new.end_to_end_id) is _Field.EQUAL
    match days := _compare_days(stored, new):
        case _Days.SAME:
            return Verdict.SAME
        case _Days.POSSIBLY_SAME:
            return Verdict.SAME if reference or has_same_id else Verdict.LIKELY
        case _Days.NEARBY:
            if is_telling(reference):
                return Verdict.SAME
            # A payer may well give every transfer the same end-to-end ID.
            if has_same_id and not _in_one_format(stored, new):
                return Verdict.LIKELY
            return Verdict.DIFFERENT
        case _Days.APART:
            return Verdict.DIFFERENT
        case _:
            assert_never(days)


def _compare_days(one: BankLine, other: BankLine) -> _Days:
    """Compares the dates of two lines.

    Older lines have no value date, and their `date` may be either kind.
    """
    has_value_dates = bool(one.value_date and other.value_date)
    lacks_booking_date = one.lacks_booking_date or other.lacks_booking_date
    has_same_value_date = (one.value_date or one.date) == (other.value_date or other.date)
    is_nearby = abs(one.date - other.date) <= NEARBY
    if has_value_dates and lacks_booking_date:
        if has_same_value_date:
            return _Days.SAME
        if one.date == other.date:
            return _Days.POSSIBLY_SAME
    elif one.date == other.date:
        return _Days.SAME
    elif _in_one_format(one, other):
        if has_same_value_date and (not has_value_dates or one.seen_in.keys() <= {*PARTIAL_FORMATS}):
            return _Days.POSSIBLY_SAME
    elif has_same_value_date or (lacks_booking_date and is_nearby):
        return _Days.POSSIBLY_SAME
    return _Days.NEARBY if is_nearby else _Days.APART


def _compare_content(stored: BankLine, new: BankLine) -> Verdict:
    iban = _compare_ids(stored.iban, new.iban)
    end_to_end_id = _compare_ids(stored.end_to_end_id, new.end_to_end_id)
    mandate = _compare_ids(stored.mandate_reference, new.mandate_reference)
    if _Field.DIFFERENT in (iban, end_to_end_id, mandate) or _is_numbered_otherwise(stored, new):
        return Verdict.DIFFERENT
    if stored.batch_size or new.batch_size:
        return _compare_totals(stored, new)
    payer = _Field.EQUAL if _Field.EQUAL in (iban, mandate) else _compare_names(stored.name, new.name)
    purpose = _compare_texts(stored.purpose, new.purpose)
    has_same_id = end_to_end_id is _Field.EQUAL
    has_same_reference = bool(shared_reference(stored, new))

    if purpose is _Field.DIFFERENT:
        return _compare_despite_purposes(stored, new, payer, has_same_id=has_same_id)
    if payer is _Field.DIFFERENT:
        # One format may name the account's holder, and another the person for whom they pay.
        if purpose is not _Field.MISSING and has_same_id:
            return Verdict.SAME
        names_an_account = purpose is not _Field.MISSING and _LONG_NUMBER.search(new.purpose)
        return Verdict.LIKELY if has_same_id or has_same_reference or names_an_account else Verdict.DIFFERENT
    if has_same_id or has_same_reference or _spelling(stored) == _spelling(new) == ("", "", ""):
        return Verdict.SAME
    if _may_be_two_notifications(stored, new):
        return Verdict.LIKELY
    return _compare_without_references(stored, new, payer, purpose)


def _compare_without_references(stored: BankLine, new: BankLine, payer: _Field, purpose: _Field) -> Verdict:
    if payer is _Field.MISSING:
        is_telling = purpose is not _Field.MISSING and _LONG_NUMBER.search(new.purpose)
        return Verdict.SAME if is_telling or _spelling(stored) == _spelling(new) else Verdict.LIKELY
    if purpose is _Field.EQUAL or stored.purpose == new.purpose:
        return Verdict.SAME
    # One format writes one purpose one way, unless Excel has rounded it.
    is_rounded = any(_ROUNDED_BY_EXCEL.fullmatch(line.purpose) for line in (stored, new))
    if _in_one_format(stored, new) and not is_rounded:
        return Verdict.LIKELY
    return Verdict.SAME


def _compare_despite_purposes(
    stored: BankLine, new: BankLine, payer: _Field, *, has_same_id: bool
) -> Verdict:
    if _name_other_numbers(stored.purpose, new.purpose) and not (stored.is_return and new.is_return):
        return Verdict.DIFFERENT
    if has_same_id and not _in_one_format(stored, new):
        return Verdict.SAME
    if payer is _Field.DIFFERENT:
        return Verdict.DIFFERENT
    if reference := shared_reference(stored, new):
        # The transactions of a batch share its reference.
        is_single = stored.batch_total is None and new.batch_total is None
        return Verdict.SAME if is_single and is_telling(reference) else Verdict.LIKELY
    if _in_one_format(stored, new):
        is_resaved = "CSV" in new.seen_in and payer is _Field.EQUAL and _looks_reformatted(stored, new)
        return Verdict.LIKELY if has_same_id or is_resaved else Verdict.DIFFERENT
    # Each format describes a return in words of its own.
    if stored.is_return and new.is_return and payer is _Field.EQUAL:
        return Verdict.SAME
    return Verdict.LIKELY


def _compare_totals(stored: BankLine, new: BankLine) -> Verdict:
    if any(not line.batch_size and (line.iban or line.end_to_end_id) for line in (stored, new)):
        return Verdict.DIFFERENT
    if shared_reference(stored, new) or not _in_one_format(stored, new):
        return Verdict.SAME
    if _compare_ids(stored.batch_id, new.batch_id) is _Field.DIFFERENT:
        return Verdict.DIFFERENT
    is_reworded = _compare_texts(stored.purpose, new.purpose) is _Field.DIFFERENT
    return Verdict.LIKELY if is_reworded else Verdict.SAME


def _is_numbered_otherwise(stored: BankLine, new: BankLine) -> bool:
    """Tells whether one format gives the two lines different references.

    Within one format a booking keeps its reference; across formats it need not.
    """
    return any(
        reference and stored.seen_in.get(source, "") not in ("", reference)
        for source, reference in new.seen_in.items()
    )


def _may_be_two_notifications(stored: BankLine, new: BankLine) -> bool:
    """Tells whether both lines have a reference, and no statement of the whole day has shown either."""
    return all(
        line.seen_in.keys() <= {*PARTIAL_FORMATS} and any(line.seen_in.values()) for line in (stored, new)
    )


def _looks_reformatted(one: BankLine, other: BankLine) -> bool:
    """Tells whether both purposes look like what Excel makes of a number or date, such as Dez 26."""
    return all(re.fullmatch(r"[\W\d]*(?:[A-Za-z]{3})?[\W\d]+", line.purpose) for line in (one, other))


def _name_other_numbers(one: str, other: str) -> bool:
    """Tells whether each text has a number that the other lacks, and the two are of one length."""

    def lengths(text: str, against: str) -> set[int]:
        digits = re.sub(r"\D", "", against)
        return {len(number) for number in re.findall(r"\d+", text) if number not in digits}

    return bool(lengths(one, other) & lengths(other, one))


def _spelling(line: BankLine) -> tuple[str, str, str]:
    return line.iban, line.name, line.purpose


def _compare_ids(one: str, other: str) -> _Field:
    if not (one and other):
        return _Field.MISSING
    shorter, longer = sorted((plain_id(one), plain_id(other)), key=len)
    if shorter == longer:
        return _Field.EQUAL
    is_cut = min(len(one), len(other)) >= _SHORTEST_FIELD and longer.startswith(shorter)
    is_rounded = (
        len(shorter) == len(longer) > _DIGITS_KEPT_BY_EXCEL + 1
        and (shorter + longer).isdigit()
        and shorter[:_DIGITS_KEPT_BY_EXCEL] == longer[:_DIGITS_KEPT_BY_EXCEL]
        and any(not each[_DIGITS_KEPT_BY_EXCEL + 1 :].strip("0") for each in (shorter, longer))
    )
    return _Field.SHORTENED if is_cut or is_rounded else _Field.DIFFERENT


def plain_id(text: str) -> str:
    """Drops what formats and spreadsheets change in a reference: case, separators and leading zeros."""
    return re.sub(r"[\W_]", "", text).upper().lstrip("0")


def _compare_names(one: str, other: str) -> _Field:
    if one and sorted(map(fold, one.split())) == sorted(map(fold, other.split())):
        return _Field.EQUAL
    return _compare_texts(one, other)


def _compare_texts(one: str, other: str) -> _Field:
    if not (one and other):
        return _Field.MISSING
    if spellings(one) & spellings(other):
        return _Field.EQUAL
    if any(_ROUNDED_BY_EXCEL.fullmatch(text) for text in (one, other)):
        return _Field.MISSING
    for first in spellings(one):
        for second in spellings(other):
            shorter, longer = sorted((first, second), key=len)
            if len(shorter) >= _TELLING_LENGTH and shorter in longer:
                return _Field.SHORTENED
    return _Field.DIFFERENT


@lru_cache(maxsize=4096)
def spellings(text: str) -> frozenset[str]:
    """Folds a text in the ways that banks treat an umlaut: as ue or u, or as a blank or question mark."""
    without_umlauts = text.encode("ascii", "ignore").decode()
    return frozenset(fold(each).lstrip("0") for each in (text, without_umlauts))
