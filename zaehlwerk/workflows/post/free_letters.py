"""Letters that a clerk words, to one customer or to many."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from django.db import transaction

from zaehlwerk.contracts.events import event
from zaehlwerk.contracts.models import Contract, Event
from zaehlwerk.core.bulk import insert_rows
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.documents.models import Document
from zaehlwerk.workflows.letter_contents import FreeLetter

MOST_RECIPIENTS = 50_000


@dataclass(frozen=True, slots=True)
class Draft:
    subject: str
    text: str
    by_post: bool

    def for_contract(self, contract: Contract, supplier: Supplier, today: date) -> Document:
        """Returns the letter unsaved. Load the contract `with_addressees`."""
        if not (self.subject and self.text):
            raise Refusal("Bitte Betreff und Text angeben.")
        letter = FreeLetter(text=self.text).write(self.subject, contract, supplier, today)
        letter.by_post = self.by_post
        return letter


@transaction.atomic
def send(draft: Draft, contract_ids: Collection[int], today: date) -> int:
    """Writes the letter for each contract whose customer is not erased. The next run sends them."""
    supplier = Supplier.current()
    contracts = list(Contract.objects.lock(contract_ids).filter(customer__erasure=None).with_addressees())
    insert_rows([draft.for_contract(contract, supplier, today) for contract in contracts])
    Event.objects.bulk_create(
        event(each.pk, today, f"Brief „{draft.subject}“ geschrieben.") for each in contracts
    )
    return len(contracts)
