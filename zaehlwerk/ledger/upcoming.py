"""What a customer pays next, and when. Letters, pages, the API and the SEPA file all ask here."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.target_days import earliest_collection, target_day_from
from zaehlwerk.core.vocabulary import Term
from zaehlwerk.documents import letters
from zaehlwerk.ledger.open_items import Claim, OpenItems
from zaehlwerk.mandates.models import Mandate


class Method(Term):
    DIRECT_DEBIT = "direct_debit", "Lastschrift"
    TRANSFER = "transfer", "Überweisung"


@dataclass(frozen=True, slots=True)
class Due:
    day: date
    amount: Decimal
    postponed_to: date | None = None
    """Set where the letter that demands it arrived too late for `day`."""


@dataclass(frozen=True, slots=True)
class Part:
    """What one open item, agreed rate or planned Abschlag adds to a payment."""

    text: str
    due_date: date
    payable_on: date
    amount: Decimal
    credit: Decimal = ZERO
    """The credit that has been deducted."""
    claim: Claim | None = None
    """None for an Abschlag that is not yet an open item."""

    @property
    def is_installment(self) -> bool:
        return self.claim is None or self.claim.is_installment


@dataclass(frozen=True, slots=True)
class Payment:
    day: date
    method: Method
    parts: tuple[Part, ...]
    is_under_way: bool = False

    @property
    def amount(self) -> Decimal:
        return sum((part.amount for part in self.parts), ZERO)

    @property
    def credit(self) -> Decimal:
        return sum((part.credit for part in self.parts), ZERO)

    @property
    def text(self) -> str:
        return ", ".join(dict.fromkeys(part.text for part in self.parts))

    @property
    def is_debit(self) -> bool:
        return self.method is Method.DIRECT_DEBIT

    @property
    def is_installment(self) -> bool:
        return all(part.is_installment for part in self.parts)


def coming_payments(
    items: OpenItems, contract_id: int, planned: Iterable[Due], debit_from: date | None
) -> list[Payment]:
    """Returns an account's payments by day, with its credit set off and contested amounts left out.

    `planned` are the Abschläge that are not yet open items. `debit_from` is the first day on which the
    mandate may be used, and None without one. A debit has the day on which the bank will collect it.
    """
    under_way, waiting = _split_off_debits_under_way(items, contract_id)
    waiting += [
        Part(f"Abschlag {german.month(due.day)}", due.day, due.postponed_to or due.day, due.amount)
        for due in planned
    ]
    credit = -sum((entry.open_amount for entry in items.credits(contract_id) if not entry.refund_by), ZERO)
    first_debit = debit_from and max(debit_from, earliest_collection(items.today))

    def day_and_method(part: Part) -> tuple[date, Method]:
        if first_debit and (part.claim is None or part.claim.may_be_debited):
            return target_day_from(max(part.payable_on, first_debit)), Method.DIRECT_DEBIT
        return part.payable_on, Method.TRANSFER

    payments = [
        Payment(day, method, tuple(parts))
        for (day, method), parts in grouped(_set_off(credit, waiting), day_and_method).items()
    ]
    return sorted([*under_way, *payments], key=lambda payment: payment.day)


def _split_off_debits_under_way(items: OpenItems, contract_id: int) -> tuple[list[Payment], list[Part]]:
    """Returns the debits under way, and the parts that still wait.

    A debit may hold just one rate of an item, whose later rates are then still to come.
    """
    debits = items.debits_under_way(contract_id)
    left = {entry_id: debit.amount for entry_id, debit in debits.items()}
    released, waiting = [], []
    for claim in sorted(items.claims(contract_id), key=lambda claim: claim.objection is not None):
        part = _part_of(claim)
        if taken := min(part.amount, left.get(claim.entry.pk, ZERO)):
            left[claim.entry.pk] -= taken
            released.append((debits[claim.entry.pk].day, replace(part, amount=taken)))
        if part.amount > taken and not claim.objection:
            waiting.append(replace(part, amount=part.amount - taken))
    payments = [
        Payment(day, Method.DIRECT_DEBIT, tuple(part for _, part in same), is_under_way=True)
        for day, same in grouped(released, lambda pair: pair[0]).items()
    ]
    return payments, waiting


def _part_of(claim: Claim) -> Part:
    entry = claim.entry
    credit = entry.amount - entry.open_amount if claim.is_installment else ZERO
    return Part(claim.label, entry.due_date, claim.due_date, claim.amount, credit, claim)


def _set_off(credit: Decimal, parts: Iterable[Part]) -> Iterator[Part]:
    for part in sorted(parts, key=lambda part: part.payable_on):
        share = min(credit, part.amount)
        credit -= share
        yield replace(part, amount=part.amount - share, credit=part.credit + share) if share else part


class Upcoming:
    """The coming payments of some contracts, loaded in a fixed number of queries.

    `billing.upcoming.load_upcoming` builds one that knows the planned Abschläge too.
    """

    def __init__(
        self,
        contracts: Sequence[Contract],
        supplier: Supplier,
        items: OpenItems,
        planned: Callable[[Contract], Iterable[Due]] = lambda contract: (),
    ) -> None:
        self.supplier, self.items, self.today, self._planned = supplier, items, items.today, planned
        usable = Mandate.objects.usable_on(self.today).filter(contract__among=[each.pk for each in contracts])
        self.mandates = {
            each.contract_id: each for each in usable.select_related("notice").defer("notice__content")
        }

    def payments(self, contract: Contract) -> list[Payment]:
        return coming_payments(self.items, contract.pk, self._planned(contract), self.debit_from(contract))

    def payments_after_notice(self, contract: Contract) -> list[Payment]:
        """Returns the payments as they are once a letter of today has become the mandate's notice."""
        debit_from = self._after_notice(contract) if contract.pk in self.mandates else None
        return coming_payments(self.items, contract.pk, self._planned(contract), debit_from)

    def next_payment(self, contract: Contract) -> Payment | None:
        """Returns the first payment from today on. What is overdue and not debited is no part of it."""
        return next(
            (each for each in self.payments(contract) if each.amount and each.day >= self.today), None
        )

    def debit_from(self, contract: Contract) -> date | None:
        if (mandate := self.mandates.get(contract.pk)) is None:
            return None
        if self.must_announce_old_debt(contract):
            return self._after_notice(contract)
        return mandate.first_debit_day(contract.land(self.supplier)) or self._after_notice(contract)

    def must_announce_old_debt(self, contract: Contract) -> bool:
        """Tells whether the mandate would collect what was overdue at the takeover, on a day never named."""
        mandate = self.mandates.get(contract.pk)
        if mandate is None or not any(entry.is_taken_over for entry in self.items.open_items(contract.pk)):
            return False
        announced_on = mandate.notice.date if mandate.notice else date.min
        return any(
            claim.entry.is_taken_over
            and claim.is_collectible
            and max(claim.due_date, announced_on) < claim.entry.date
            for claim in self.items.claims(contract.pk)
        )

    def _after_notice(self, contract: Contract) -> date:
        return letters.due_date(contract, self.supplier, self.today)
