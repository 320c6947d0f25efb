"""What a letter says about the customer's bank account."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from zaehlwerk.contracts.models import Contract
from zaehlwerk.mandates.models import BankAccount, Mandate, PayoutAccount


@dataclass(frozen=True, slots=True)
class DebitNotice:
    """With amounts and dates, this is the SEPA pre-notification."""

    reference: str
    iban_ending: str
    holder: str

    @classmethod
    def of(cls, mandate: Mandate) -> "DebitNotice":
        return cls(mandate.reference, mandate.iban_ending, mandate.holder)


def debit_notices(contracts: Iterable[Contract], today: date) -> dict[int, DebitNotice]:
    mandates = Mandate.objects.usable_on(today).filter(
        contract__among=[contract.pk for contract in contracts]
    )
    return {each.contract_id: DebitNotice.of(each) for each in mandates}


def payout_accounts(contract_ids: Iterable[int], today: date) -> dict[int, BankAccount]:
    """Returns, by contract, the account that credits go to.

    It is never the account that a transfer came from, which may be a Jobcenter's or a relative's.
    """
    ids = list(contract_ids)
    mandates = Mandate.objects.usable_on(today).filter(contract__among=ids)
    return {each.contract_id: each for each in mandates} | {
        each.contract_id: each for each in PayoutAccount.objects.filter(contract__among=ids)
    }
