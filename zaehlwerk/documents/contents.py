"""The base of what each kind of letter prints. Each package declares its letters in `letter_contents.py`."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import ClassVar, TypedDict

from zaehlwerk.contracts.models import Contract, Order
from zaehlwerk.core.models import Supplier
from zaehlwerk.documents import letters
from zaehlwerk.documents.models import Document, LetterKind


@dataclass(frozen=True, kw_only=True)
class LetterContent:
    """Its fields are the variables of the kind's template. Issued letters keep them, so none is renamed."""

    letter_kind: ClassVar[LetterKind]

    def issue(self, title: str, contract: Contract, today: date) -> Document:
        """Saves the letter. The next run prints and sends it."""
        return letters.issue(self.letter_kind, title, contract, today, **vars(self))

    def issue_for_order(self, title: str, order: Order, today: date) -> Document:
        return letters.issue_for_order(self.letter_kind, title, order, today, **vars(self))

    def write(self, title: str, contract: Contract, supplier: Supplier, today: date) -> Document:
        """Returns the letter unsaved, for saving in bulk or only showing it."""
        return letters.write(self.letter_kind, title, contract, supplier, today, **vars(self))


class ListedItem(TypedDict):
    """A row of `letters/parts/items.html`."""

    text: str
    due_date: date
    amount: Decimal


@dataclass(frozen=True, kw_only=True)
class Message(LetterContent):
    letter_kind = LetterKind.MESSAGE

    text: str
