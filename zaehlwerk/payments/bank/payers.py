"""Whose account a bank line belongs to."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db.models import F, QuerySet

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import having
from zaehlwerk.ledger.allocation import squeezed
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import Mandate, PayoutAccount
from zaehlwerk.payments.bank import purposes
from zaehlwerk.payments.models import Assignment, BankLine


def _sets(*sources: Iterable[tuple[str, int]]) -> dict[str, set[int]]:
    found: dict[str, set[int]] = {}
    for source in sources:
        for key, contract_id in source:
            found.setdefault(key, set()).add(contract_id)
    return found


def _among(
    rows: QuerySet[Any], field: str, contract: str, values: Iterable[str]
) -> Iterable[tuple[str, int]]:
    return having(rows.order_by().values_list(field, contract).distinct(), field, filter(None, values))


class Payers:
    """Looks up everything that some lines mention, in a few queries."""

    def __init__(self, lines: Sequence[BankLine]) -> None:
        numbers = Contract.objects.order_by().values_list("number", "pk")
        self._accounts = _sets((squeezed(number), pk) for number, pk in numbers.iterator(10_000))
        references = (line.mandate_reference for line in lines)
        self._mandates = _sets(_among(Mandate.objects.all(), "reference", "contract", references))
        invoices = (number for line in lines for number in purposes.invoice_numbers(line.purpose))
        self._invoices = _sets(_among(Entry.objects.exclude(reference=""), "reference", "contract", invoices))
        ibans = {line.iban for line in lines}
        paid_before = Assignment.objects.filter(entry__reversal=None, entry__total__lt=0)
        self._ibans = _sets(
            _among(Mandate.objects.all(), "iban", "contract", ibans),
            _among(PayoutAccount.objects.all(), "iban", "contract", ibans),
            _among(paid_before, "line__iban", "entry__contract", ibans),
        )
        candidates = (pk for ids in self._ibans.values() if len(ids) > 1 for pk in ids)
        finished = Contract.objects.filter(billed_until=F("supply_end")).exclude(entries__open__gt=0)
        self._done_with = set(having(finished.values_list("pk", flat=True), "pk", candidates))

    def clues(self, line: BankLine) -> Iterator[tuple[str, set[int]]]:
        """Yields the line's clues from the surest to the weakest, each with the contracts that it points to."""
        yield "Mandatsreferenz", self._mandates.get(line.mandate_reference, set())
        text = f"{line.purpose} | {line.end_to_end_id}" if line.end_to_end_id else line.purpose
        invoices = [self._invoices.get(number, set()) for number in purposes.invoice_numbers(text)]
        accounts = [self._accounts[number] for number in purposes.account_numbers(text, self._accounts)]
        yield "Vertragskonto oder Rechnungsnummer", set[int]().union(*invoices, *accounts)
        by_iban = self._ibans.get(line.iban, set()) - self._done_with
        # A Jobcenter pays for many from one account, so a number that fits nobody must not fall to the IBAN.
        if by_iban and not any(accounts) and (named := purposes.labelled_numbers(line.purpose)):
            numbers = Contract.objects.filter(pk__in=by_iban).values_list("pk", "customer__number")
            by_iban = {pk for pk, number in numbers if [squeezed(number)] == named}
        yield "IBAN", by_iban

    def find(self, line: BankLine) -> tuple[int | None, str]:
        """Returns the contract, if just one is meant, and the clue that said so."""
        narrowed: set[int] = set()
        for clue, contract_ids in self.clues(line):
            # One mandate may serve several contracts. Several numbers, though, call for a split.
            narrowed = (narrowed & contract_ids if narrowed else contract_ids) or narrowed
            if len(narrowed) == 1:
                return min(narrowed), f"Erkannt an: {clue}"
            if len(contract_ids) > 1 and clue != "Mandatsreferenz":
                break
        return None, "Passt zu mehreren Verträgen" if narrowed else ""
