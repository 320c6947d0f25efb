"""The Pauschalen of the terms."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.numbering import draw_numbers
from zaehlwerk.core.rounding import vat_on
from zaehlwerk.documents import letters
from zaehlwerk.ledger import taxes
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.letter_contents import FeeInvoice
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.notice import debit_notices
from zaehlwerk.tariffs.catalog import fee_rule, load_rates
from zaehlwerk.tariffs.models import FeeKind
from zaehlwerk.tariffs.prices import FeeRule

NUMBER_LETTER = "G"


def fee_of(contract: Contract, kind: FeeKind) -> FeeRule | None:
    return next((fee_rule(fee) for fee in contract.terms_in_force.fees.all() if fee.kind == kind), None)


def post_fee(
    books: Books,
    contract_id: int,
    fee: FeeRule,
    vat_rate: Decimal,
    *,
    kind: EntryKind = EntryKind.FEE,
    **details: Any,
) -> Entry:
    rate = vat_rate if fee.taxed else Decimal(0)
    vat = vat_on(fee.net, rate)
    details |= {"text": fee.name, "vat_rate": rate, "taxes": taxes.stored([(rate, fee.net, vat)])}
    return books.post(contract_id, kind, fee.net + vat, **details)


def invoice_fee(
    books: Books,
    contract: Contract,
    fee: FeeRule,
    explanation: str = "",
    *,
    is_penalty: bool = False,
    kind: EntryKind = EntryKind.FEE,
) -> Entry:
    """Posts a fee with an invoice of its own (§ 14 UStG), due like a bill."""
    supplier, today = Supplier.current(), books.today
    [number] = draw_numbers(NUMBER_LETTER, today.year, 1)
    rate = load_rates().standard_vat(today)
    due_date = letters.due_date(contract, supplier, today)
    entry = post_fee(
        books, contract.pk, fee, rate, kind=kind, reference=number, due_date=due_date, payable_on=None
    )
    books.settle(contract.pk)
    content = FeeInvoice(
        number=number,
        fee=fee,
        vat_rate=entry.vat_rate,
        vat=entry.amount - fee.net,
        gross=entry.total,
        open=entry.open,
        due_date=due_date,
        explanation=explanation,
        is_penalty=is_penalty,
        is_one_off=kind is EntryKind.CHARGE,
        debit=debit_notices([contract], today).get(contract.pk),
    )
    entry.notice = content.issue(f"Rechnung {number}", contract, today)
    record(contract, today, f"{fee.name}: {german.euro(entry.total)} berechnet. {explanation}")
    return entry


@transaction.atomic
def charge(contract_id: int, kind: FeeKind, today: date, net: Decimal | None = None, note: str = "") -> Entry:
    """Charges a Pauschale of the terms.

    `net` lowers the terms' amount, or stands for the costs where the terms name only a minimum.
    """
    contract = Contract.objects.locked(contract_id)
    fee = fee_of(contract, kind)
    if fee is None:
        raise Refusal(f"Die Bedingungen dieses Tarifs sehen für „{kind.label}“ keine Pauschale vor.")
    if kind is FeeKind.EXTRA_READING and contract.read_by_supplier and contract.household:
        raise Refusal(
            "Dieser Haushalt hat die Selbstablesung abgelehnt; wir lesen kostenlos ab (§ 40a EnWG)."
        )
    if net is not None and net > fee.net and kind is not FeeKind.PREPAYMENT_METER:
        raise Refusal(f"Die Bedingungen erlauben höchstens {german.euro(fee.net)} netto.")
    if not (net or fee.net):
        raise Refusal(f"„{kind.label}“ ist nach den Bedingungen kostenlos.")
    books = Books([contract_id], today)
    entry = invoice_fee(books, contract, FeeRule(fee.name, net or fee.net, fee.taxed), note)
    books.save()
    return entry
