"""Which debts a payment or credit settles (§§ 366, 367 BGB)."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from zaehlwerk.core import german
from zaehlwerk.ledger.kinds import EntryKind

# § 367(1) BGB: costs, then interest, then the principal.
_RANK = {EntryKind.FEE: 0, EntryKind.CHARGE: 0, EntryKind.INTEREST: 1}
_PRINCIPAL = 2
_OUR_NUMBER = re.compile(r"[a-z]20\d{8}")
# A shorter number of the old system counts only where the payer calls it a bill's.
TELLING_LENGTH = 5


@dataclass(frozen=True, slots=True)
class Debt:
    key: int
    kind: EntryKind
    due_date: date
    open: Decimal
    reference: str = ""
    is_rate: bool = False
    contested: bool = False


def allocate(
    amount: Decimal, debts: Iterable[Debt], today: date, purpose: str = ""
) -> list[tuple[int, Decimal]]:
    """Returns the share of each debt, by its key. What the payer names comes first (§ 366(1) BGB)."""

    def order(debt: Debt) -> tuple[bool, int, bool, int, date, int]:
        rank = _RANK.get(debt.kind, _PRINCIPAL)
        named = _designation(debt, purpose)
        # Nobody means to pay what they contest while something else is open.
        return (
            debt.contested and named < 2,
            -named,
            debt.due_date > today,
            rank,
            debt.due_date,
            debt.key,
        )

    shares = []
    for debt in sorted(debts, key=order):
        if share := min(amount, debt.open):
            shares.append((debt.key, share))
            amount -= share
    return shares


def squeezed(text: str) -> str:
    """Keeps only letters and digits, since banks break and space a purpose anywhere."""
    return re.sub(r"[\W_]", "", text.casefold().replace("ä", "ae"))


def names_rate(purpose: str) -> bool:
    return bool(re.search(r"\brate|abwendung", purpose.casefold()))


def _designation(debt: Debt, purpose: str) -> int:
    """Returns 2 where the purpose names this very debt, 1 where it names its kind, and otherwise 0."""
    if not purpose:
        return 0
    text = squeezed(purpose)
    if debt.reference and _names_reference(purpose, debt.reference):
        return 2
    if debt.is_rate:
        return int(names_rate(purpose) and "abschl" not in text)
    if debt.kind is not EntryKind.INSTALLMENT or not re.search("abschl(ag|aeg)", text):
        return 0
    return 2 if _names_month(purpose, debt.due_date) else 1


def _names_reference(purpose: str, reference: str) -> bool:
    """Tells whether the purpose holds this number, and not just a longer one or the same digits by chance."""
    wanted = squeezed(reference)
    if _OUR_NUMBER.fullmatch(wanted):
        return wanted in squeezed(purpose)
    label = "" if len(wanted) >= TELLING_LENGTH else r"(?:rechnung|beleg|re)\W*(?:s?n(?:umme)?r)?\W*"
    spaced_out = r"[\W_]*".join(map(re.escape, wanted))
    text = purpose.casefold().replace("ä", "ae")
    return bool(wanted and re.search(rf"{label}(?<!\d){spaced_out}(?!\d)", text))


def _names_month(purpose: str, day: date) -> bool:
    name = german.MONTHS[day.month - 1].casefold().replace("ä", "ae")
    year = f"(20)?{day.year % 100:02}"
    in_words = rf"\b({name}|{name[:3]})\b(?!\W*(20)?\d\d\b)|\b({name}|{name[:3]})\W*{year}\b"
    in_figures = rf"(?<!\d)0?{day.month}[./]{year}\b|\b{day.year}-{day.month:02}\b"
    return bool(re.search(f"{in_words}|{in_figures}", purpose.casefold().replace("ä", "ae")))
