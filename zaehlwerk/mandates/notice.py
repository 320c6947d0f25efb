"""What a letter says about a direct debit, as its SEPA pre-notification."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from zaehlwerk.contracts.models import Contract
from zaehlwerk.mandates.models import Mandate


@dataclass(frozen=True, slots=True)
class DebitNotice:
    reference: str
    iban_ending: str
    holder: str


def debit_notices(contracts: Iterable[Contract], today: date) -> dict[int, DebitNotice]:
    mandates = Mandate.objects.usable_on(today).filter(contract__in=[contract.pk for contract in contracts])
    return {each.contract_id: DebitNotice(each.reference, each.iban_ending, each.holder) for each in mandates}
