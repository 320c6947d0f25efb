"""Kulanz and one-off charges. Above the supplier's limit, they wait for a second person."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction

from zaehlwerk.billing import announcements
from zaehlwerk.billing.upcoming import load_upcoming
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.history import acting_clerk
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.numbering import draw_numbers
from zaehlwerk.core.rounding import ZERO, vat_on
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.ledger import fees, taxes
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Adjustment, Entry
from zaehlwerk.mandates.notice import debit_notices
from zaehlwerk.payments.models import Approval
from zaehlwerk.payments.sepa import second_person
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.prices import FeeRule
from zaehlwerk.workflows.letter_contents import Goodwill


def grant_goodwill(
    contract_id: int, gross: Decimal, reason: str, today: date, *, is_taxed: bool
) -> Adjustment:
    """Credits a gross amount. If it lowers the price of the supply, it holds that VAT (§ 17 UStG)."""
    commodity = Commodity(Contract.objects.values_list("tariff__commodity", flat=True).get(pk=contract_id))
    rate, net, _ = taxes.within(gross, load_rates().vat(commodity, today) if is_taxed else ZERO)
    details = {"net": net, "vat_rate": rate, "gross": gross, "reason": reason}
    return _enter(Adjustment(contract_id=contract_id, kind=EntryKind.GOODWILL, date=today, **details))


def charge(contract_id: int, net: Decimal, reason: str, today: date, *, is_taxed: bool) -> Adjustment:
    rate = load_rates().standard_vat(today) if is_taxed else ZERO
    details = {"net": net, "vat_rate": rate, "gross": net + vat_on(net, rate), "reason": reason}
    return _enter(Adjustment(contract_id=contract_id, kind=EntryKind.CHARGE, date=today, **details))


@transaction.atomic
def _enter(adjustment: Adjustment) -> Adjustment:
    contract, today = Contract.objects.locked(adjustment.contract_id), adjustment.date
    if adjustment.net <= 0 or not adjustment.reason:
        raise Refusal("Bitte einen Betrag über 0 und den Grund angeben.")
    adjustment.save()
    if _unapproved_sum(adjustment, contract) <= Supplier.current().adjustment_limit_eur.amount:
        _post(adjustment, contract, today)
        return adjustment
    Approval.objects.create(
        contract=contract,
        adjustment=adjustment,
        amount=adjustment.gross,
        reason=adjustment.reason,
        asked_on=today,
        asked_by=acting_clerk(),
    )
    record(contract, today, f"{adjustment} wartet auf eine zweite Person. Grund: {adjustment.reason}")
    return adjustment


def _unapproved_sum(adjustment: Adjustment, contract: Contract) -> Decimal:
    """Adds up the customer's recent adjustments of this kind, so that splitting one gains nothing."""
    recent = Adjustment.objects.filter(
        contract__customer=contract.customer_id,
        kind=adjustment.kind,
        date__gt=adjustment.date - second_person.SUMMED_OVER,
        approval=None,
    )
    return sum_of(recent.values_list("gross", flat=True))


@transaction.atomic
def decide(approval_id: int, user: Any, today: date, *, confirmed: bool) -> Approval:
    """Records a second person's word, and posts the adjustment that waited for it."""
    approval = second_person.decide(approval_id, user, today, confirmed=confirmed)
    if approval.adjustment and confirmed:
        _post(approval.adjustment, Contract.objects.locked(approval.contract_id), today)
    return approval


def _post(adjustment: Adjustment, contract: Contract, today: date) -> None:
    books = Books([contract.pk], today)
    if adjustment.kind == EntryKind.CHARGE:
        service = FeeRule(adjustment.reason, adjustment.net, bool(adjustment.vat_rate))
        entry = fees.invoice_fee(books, contract, service, kind=EntryKind.CHARGE)
    else:
        entry = _credit(books, adjustment, contract)
    books.save()
    adjustment.entry = entry
    adjustment.save()


def _credit(books: Books, adjustment: Adjustment, contract: Contract) -> Entry:
    today, vat = books.today, adjustment.gross - adjustment.net
    [number] = draw_numbers(fees.NUMBER_LETTER, today.year, 1)
    entry = books.post(
        contract.pk,
        EntryKind.GOODWILL,
        -adjustment.gross,
        text=f"Kulanz {number}",
        reference=number,
        taxes=taxes.stored([(adjustment.vat_rate, -adjustment.net, -vat)]),
    )
    books.settle(contract.pk)
    # The credit lowers the next payments, so the letter lists them anew.
    upcoming = load_upcoming([contract], today, books)
    dues = announcements.list_payments(upcoming.payments(contract), today)
    announcements.remember_installments({contract.pk: dues})
    Goodwill(
        number=number,
        reason=adjustment.reason,
        net=adjustment.net,
        vat_rate=adjustment.vat_rate,
        vat=vat,
        gross=adjustment.gross,
        is_paid_out=contract.is_finished,
        debit=debit_notices([contract], today).get(contract.pk),
        plan={"dues": dues},
    ).issue(f"Kulanz {number}", contract, today)
    record(contract, today, f"{adjustment} gutgeschrieben. Grund: {adjustment.reason}")
    return entry
