"""Promising bonuses, and paying those that do not wait for a bill."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date, timedelta

from django.db import transaction
from django.db.models import F, Q, QuerySet

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import BonusClaim, Concern, ConcernKind, Contract
from zaehlwerk.core.numbering import draw_numbers
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY, EARLIEST, add_months, months_from
from zaehlwerk.core.vocabulary import BonusKind, Commodity
from zaehlwerk.ledger import taxes
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.fees import NUMBER_LETTER
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.models import Bonus, Tariff
from zaehlwerk.workflows.letter_contents import BonusLetter


def promise(contract: Contract, tariff: Tariff, start: date) -> None:
    for bonus in tariff.bonuses.all():
        if not _was_supplied(contract, bonus, start):
            claim_to(bonus, contract, start).save()


def claim_to(bonus: Bonus, contract: Contract, start: date) -> BonusClaim:
    """Returns the unsaved claim of a contract whose tariff holds from this day."""
    instant = BonusKind(bonus.kind).is_instant
    earned_on = start + timedelta(days=bonus.days) - DAY if instant else months_from(start, bonus.months).end
    return BonusClaim(
        contract=contract, name=bonus.name, kind=bonus.kind, gross=bonus.gross, earned_on=earned_on
    )


def _was_supplied(contract: Contract, bonus: Bonus, start: date) -> bool:
    if not bonus.new_customers_only:
        return False
    customer = contract.customer
    same = Q(customer=customer) | Q(
        customer__name__iexact=customer.name, customer__first_name__iexact=customer.first_name
    )
    since = EARLIEST if bonus.gap_months is None else add_months(start, -bonus.gap_months)
    earlier = contract.supply_point.contracts.filter(same, supply_start__lt=start).supplied_from(since)
    return earlier.exclude(supply_end__lt=F("supply_start")).exists()


def due(today: date) -> QuerySet[BonusClaim]:
    return BonusClaim.objects.filter(
        Q(earned_on__lte=today) | Q(contract__supply_end__lt=today),
        kind__in=[kind for kind in BonusKind if kind.is_instant],
        granted_for=None,
        forfeited=False,
    )


@transaction.atomic
def grant(contract_ids: Collection[int], today: date) -> Outcome:
    books, rates, outcome = Books(contract_ids, today), load_rates(), Outcome()
    contracts = Contract.objects.with_parties().in_bulk(contract_ids)
    for claim in due(today).filter(contract__in=contract_ids).order_by("pk"):
        contract, gross = contracts[claim.contract_id], claim.gross.amount
        letter = BonusLetter(name=claim.name, gross=gross)
        if claim.kind == BonusKind.VOUCHER:
            Concern.objects.create(
                contract=contract, kind=ConcernKind.VOUCHER, opened_on=today, due_on=today, text=str(claim)
            )
        else:
            [number] = draw_numbers(NUMBER_LETTER, today.year, 1)
            rate, net, vat = taxes.within(gross, rates.vat(Commodity(contract.tariff.commodity), today))
            details = {"text": claim.name, "reference": number, "taxes": taxes.stored([(rate, -net, -vat)])}
            books.post(contract.pk, EntryKind.BONUS, -gross, refund_by=today, **details)
            books.settle(contract.pk)
            letter = replace(letter, number=number, vat_rate=rate, net=net, vat=vat)
        letter.issue(f"Ihr {claim.name}", contract, today)
        claim.granted_for = today
        claim.save()
        record(contract, today, f"{claim} gewährt.")
        outcome.counts["Boni"] += 1
    books.save()
    return outcome
