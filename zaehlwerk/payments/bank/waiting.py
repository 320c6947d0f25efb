"""Finds the accounts that a transfer names while it waits for a clerk."""

from collections.abc import Sequence

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import having
from zaehlwerk.core.grouping import grouped
from zaehlwerk.ledger.allocation import squeezed
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import Mandate, PayoutAccount
from zaehlwerk.payments.bank import names, purposes
from zaehlwerk.payments.models import BankLine, LineState


def waiting_transfers(contracts: Sequence[Contract]) -> dict[int, BankLine]:
    """Returns for each contract a waiting credit that names it, if there is one.

    Load the contracts `with_parties`. A line names a contract by one of its numbers, by its bank account,
    or by the customer's name.
    """
    lines = list(BankLine.objects.filter(state=LineState.OPEN, total__gt=0, batch_size=0).order_by("pk"))
    if not lines:
        return {}
    return (
        _named_by_person(contracts, lines)
        | _named_by_account(contracts, lines)
        | _named_by_number(contracts, lines)
    )


def _named_by_number(contracts: Sequence[Contract], lines: list[BankLine]) -> dict[int, BankLine]:
    by_number = grouped(contracts, lambda contract: squeezed(contract.number))
    by_customer = grouped(contracts, lambda contract: squeezed(contract.customer.number))
    found: dict[int, BankLine] = {}
    by_invoice: dict[str, BankLine] = {}
    for line in lines:
        text = purposes.searched_text(line.purpose, line.end_to_end_id)
        # Even a number that is labelled as something else, and so assigns nothing, may be meant.
        accounts = purposes.account_numbers(text, set(by_number)) | purposes.customer_numbers(
            text, set(by_number)
        )
        for number in accounts:
            found |= {contract.pk: line for contract in by_number[number]}
        for number in purposes.customer_numbers(text, set(by_customer)):
            found |= {contract.pk: line for contract in by_customer[number]}
        by_invoice |= dict.fromkeys(purposes.invoice_numbers(text), line)
    invoices = Entry.objects.filter(contract__in=contracts).values_list("contract", "reference")
    return found | {pk: by_invoice[number] for pk, number in having(invoices, "reference", by_invoice)}


def _named_by_account(contracts: Sequence[Contract], lines: list[BankLine]) -> dict[int, BankLine]:
    by_iban = {line.iban: line for line in lines if line.iban}
    by_mandate = {line.mandate_reference: line for line in lines if line.mandate_reference}
    mandates = Mandate.objects.filter(contract__in=contracts).values_list("contract", "iban", "reference")
    payouts = PayoutAccount.objects.filter(contract__in=contracts).values_list("contract", "iban")
    return {pk: by_iban[iban] for pk, iban in payouts if iban in by_iban} | {
        pk: line
        for pk, iban, reference in mandates
        if (line := by_mandate.get(reference) or by_iban.get(iban))
    }


def _named_by_person(contracts: Sequence[Contract], lines: list[BankLine]) -> dict[int, BankLine]:
    by_word: dict[str, list[BankLine]] = {}
    for line in lines:
        for word in names.words(f"{line.name} {line.purpose}"):
            by_word.setdefault(word, []).append(line)
    found = {}
    for contract in contracts:
        customer = contract.customer
        # A line must have every word of the surname, so the rarest of them narrows the search most.
        for line in min((by_word.get(word, []) for word in names.words(customer.name)), key=len, default=[]):
            if names.names_customer(f"{line.name} {line.purpose}", customer, contract.supply_point):
                found[contract.pk] = line
    return found
