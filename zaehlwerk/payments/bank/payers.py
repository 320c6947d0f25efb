"""Finds out whose account a bank line belongs to."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db.models import F, QuerySet

from zaehlwerk.contracts.models import Contract, Party, PartyRole
from zaehlwerk.core.bulk import having
from zaehlwerk.core.grouping import grouped
from zaehlwerk.ledger.allocation import squeezed
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import Mandate, PayoutAccount
from zaehlwerk.payments.bank import names, purposes
from zaehlwerk.payments.models import Assignment, BankLine

_MANDATE, _NUMBER, _IBAN = "Mandatsreferenz", "Vertragskonto oder Rechnungsnummer", "IBAN"
_PAYER = "Konto und Aktenzeichen des Zahlers"
_SEVERAL = "Passt zu mehreren Verträgen"


def _sets(*sources: Iterable[tuple[str, int]]) -> dict[str, set[int]]:
    found: dict[str, set[int]] = {}
    for source in sources:
        for key, contract_id in source:
            found.setdefault(key, set()).add(contract_id)
    return found


def _among(rows: QuerySet[Any], fields: Sequence[str], values: Iterable[str]) -> list[Any]:
    """Returns the `fields` of the rows that have one of the values in the first of them."""
    return list(having(rows.order_by().values_list(*fields).distinct(), fields[0], filter(None, values)))


def _open_old_items() -> dict[str, int]:
    """Returns the contract of each open Beleg of the old system, unless several contracts have it."""
    rows = (
        Entry.objects.unsettled().filter(is_taken_over=True, open__gt=0).values_list("reference", "contract")
    )
    found = _sets((squeezed(reference), pk) for reference, pk in rows.iterator(10_000))
    return {reference: min(ids) for reference, ids in found.items() if len(ids) == 1}


class Payers:
    """Looks up everything that some lines mention, in a few queries."""

    def __init__(self, lines: Sequence[BankLine]) -> None:
        numbers = Contract.objects.order_by().values_list("number", "pk")
        self._accounts = _sets((squeezed(number), pk) for number, pk in numbers.iterator(10_000))
        references = (line.mandate_reference for line in lines)
        self._mandates = _sets(_among(Mandate.objects.all(), ("reference", "contract"), references))
        invoices = (number for line in lines for number in purposes.invoice_numbers(_text(line)))
        self._invoices = _sets(
            _among(Entry.objects.exclude(reference=""), ("reference", "contract"), invoices)
        )
        self._old_items = _open_old_items()
        payers = having(
            Party.objects.filter(role=PartyRole.PAYER), "iban", {line.iban for line in lines} - {""}
        )
        self._payers = grouped(payers, lambda payer: payer.iban)
        self._load_bank_accounts([line for line in lines if len(self.named_in(_text(line))) != 1])

    def _load_bank_accounts(self, lines: list[BankLine]) -> None:
        ibans = {line.iban for line in lines}
        on_file = [
            row
            for model in (Mandate, PayoutAccount)
            for row in _among(model.objects.all(), ("iban", "contract", "holder"), ibans)
        ]
        self._holders = {(iban, pk): holder for iban, pk, holder in on_file}
        paid_before = Assignment.objects.filter(entry__reversal=None, entry__total__lt=0)
        self._ibans = _sets(self._holders, _among(paid_before, ("line__iban", "entry__contract"), ibans))
        candidates = (pk for ids in self._ibans.values() if len(ids) > 1 for pk in ids)
        finished = Contract.objects.filter(billed_until=F("supply_end")).exclude(entries__open__gt=0)
        self._done_with = set(having(finished.values_list("pk", flat=True), "pk", candidates))
        contracts = Contract.objects.select_related("customer", "supply_point")
        known = (pk for ids in self._ibans.values() for pk in ids)
        self._contracts = {contract.pk: contract for contract in having(contracts, "pk", known)}
        surnames = names.possible_names(line.purpose for line in lines if line.iban in self._ibans)
        namesakes = having(contracts, "customer__name", surnames)
        self._by_surname = grouped(namesakes, lambda contract: contract.customer.name)

    def named_in(self, text: str) -> set[int]:
        """Returns the contracts whose Vertragskonto or invoice number stands in the text."""
        invoices = [self._invoices.get(number, set()) for number in purposes.invoice_numbers(text)]
        accounts = [self._accounts[number] for number in purposes.account_numbers(text, self._accounts)]
        old = {self._old_items[number] for number in purposes.old_references(text, self._old_items)}
        return old.union(*invoices, *accounts)

    def paid_for(self, line: BankLine) -> set[int]:
        """Returns the contracts that have the line's IBAN on file or were paid from it, whoever holds it."""
        return self._ibans.get(line.iban, set()) - self._done_with

    def entered_payers(self, line: BankLine) -> list[Party]:
        """Returns where a clerk has entered the line's account as a payer's, for the day of the line."""
        return [each for each in self._payers.get(line.iban, ()) if each.holds_on(line.date)]

    def _by_payers_reference(self, line: BankLine) -> set[int]:
        """A payer may pay for many, so only their Aktenzeichen tells for whom."""
        return {
            each.contract_id
            for each in self.entered_payers(line)
            if each.reference and purposes.has_reference(line.purpose, each.reference)
        }

    def clues(self, line: BankLine) -> Iterator[tuple[str, set[int]]]:
        """Yields each clue with the contracts that it points to, from the surest to the weakest."""
        yield _MANDATE, self._mandates.get(line.mandate_reference, set())
        yield _NUMBER, self.named_in(_text(line))
        yield _PAYER, self._by_payers_reference(line)
        yield _IBAN, {pk for pk in self.paid_for(line) if self._is_own_account(line, self._contracts[pk])}

    def find(self, line: BankLine) -> tuple[int | None, str]:
        """Returns the contract, if just one is meant, and a remark that gives the clue or the doubt."""
        by_mandate, by_number = self._mandates.get(line.mandate_reference, set()), self.named_in(_text(line))
        if len(by_mandate) == 1:
            return min(by_mandate), f"Erkannt an: {_MANDATE}"
        # One mandate may serve several contracts.
        named = by_mandate & by_number if by_mandate else by_number
        if len(named) == 1:
            return min(named), f"Erkannt an: {_NUMBER}"
        if not (by_number or by_mandate) and (by_payer := self._by_payers_reference(line)):
            is_plain = len(by_payer) == 1
            return (min(by_payer), f"Erkannt an: {_PAYER}") if is_plain else (None, _SEVERAL)
        return (None, _SEVERAL) if by_number else self._find_by_iban(line, by_mandate)

    def _find_by_iban(self, line: BankLine, by_mandate: set[int]) -> tuple[int | None, str]:
        known = self.paid_for(line) & by_mandate if by_mandate else self.paid_for(line)
        contracts = [self._contracts[pk] for pk in known]
        if labelled := purposes.labelled_numbers(line.purpose):
            # A number that fits nobody must not fall to the IBAN.
            contracts = [each for each in contracts if [squeezed(each.customer.number)] == labelled]
        if len(contracts) != 1:
            return None, _SEVERAL if contracts or by_mandate else ""
        [contract] = contracts
        if not (labelled or by_mandate or self._is_own_account(line, contract)):
            return (
                None,
                "Von diesem Konto wurde schon für einen Kunden gezahlt, es ist aber nicht sein eigenes",
            )
        if self._names_somebody_else(line, contract):
            return None, "Der Verwendungszweck nennt einen anderen Kunden als den Kontoinhaber"
        return contract.pk, f"Erkannt an: {'Kundennummer und IBAN' if labelled else _IBAN}"

    def _is_own_account(self, line: BankLine, contract: Contract) -> bool:
        """Tells whether the line comes from the customer's own bank account.

        A Jobcenter, a landlord or a relative may pay for somebody else the next time.
        """
        holder = self._holders.get((line.iban, contract.pk))
        return holder == "" or any(
            names.has_full_name(name, contract.customer) for name in (holder or "", line.name)
        )

    def _names_somebody_else(self, line: BankLine, contract: Contract) -> bool:
        payer = contract.customer.full_name
        return any(
            other.customer_id != contract.customer_id
            and names.names_customer(line.purpose, other.customer, other.supply_point)
            # The payer's own name and address fit a namesake and a former tenant as well.
            and not names.names_customer(
                f"{payer} {contract.supply_point.address}", other.customer, other.supply_point
            )
            for surname in names.possible_names([line.purpose])
            for other in self._by_surname.get(surname, ())
        )


def _text(line: BankLine) -> str:
    return purposes.searched_text(line.purpose, line.end_to_end_id)
