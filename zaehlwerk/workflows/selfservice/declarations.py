"""Kündigung and Widerruf without a login (§§ 312k and 356a BGB)."""

import re
from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from text_unidecode import unidecode

from zaehlwerk.contracts.models import Contract, EndReason, Order
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.customers.models import Customer
from zaehlwerk.documents.letters import letterhead
from zaehlwerk.documents.pdf import render_pdf
from zaehlwerk.selfservice import mail
from zaehlwerk.selfservice.models import Declaration, DeclarationKind
from zaehlwerk.workflows.lifecycle import orders, terminations

# § 195 BGB
KEPT_YEARS = 3


def receive(declaration: Declaration, own: Collection[Contract]) -> None:
    """Stores and confirms a declaration, and then tries to carry it out.

    `own` are the logged-in customer's contracts.
    """
    declaration.save()
    _confirm(declaration)
    try:
        _settle(declaration, own)
    except (Refusal, ValidationError) as refusal:
        declaration.remark = " ".join(getattr(refusal, "messages", [str(refusal)]))
        declaration.save(update_fields=["contract", "remark"])
        mail.send("declaration_waits", Supplier.current().email, declaration=declaration)


def _confirm(declaration: Declaration) -> None:
    declaration.is_mailed = mail.send("declaration", declaration.email, declaration=declaration)
    declaration.save(update_fields=["is_mailed"])


def _settle(declaration: Declaration, own: Collection[Contract]) -> None:
    today, number = declaration.received_on, declaration.number
    if (order := _order(declaration)) and order.is_open:
        with transaction.atomic():
            orders.decline(order.pk, f"Sie haben ihn am {german.day(today)} widerrufen.", today)
            close(declaration.pk, f"{order} ist vor der Annahme widerrufen.", today)
        return
    contract = Contract.objects.filter(number__in={number, number.upper()}).first() or (
        order and order.contract
    )
    if not contract or not (
        contract in own or _fits(declaration, contract.customer, contract.supply_point.postcode)
    ):
        raise Refusal("Nummer, Name und PLZ oder E-Mail passen zusammen zu keinem Vertrag.")
    declaration.contract = contract
    if declaration.kind == DeclarationKind.CAUSE:
        raise Refusal("Ob der Grund für eine außerordentliche Kündigung reicht, ist zu prüfen.")
    carry_out(declaration.pk, contract, DeclarationKind(declaration.kind), today)


def _order(declaration: Declaration) -> Order | None:
    named = re.fullmatch(r"(?:auftrag\D{0,10})?([0-9]{1,12})", declaration.number.lower())
    order = Order.objects.filter(pk=named[1]).first() if named and declaration.is_withdrawal else None
    return order if order and _fits(declaration, order.party, order.postcode) else None


def _fits(declaration: Declaration, customer: Customer, postcode: str) -> bool:
    knows_more = declaration.postcode == postcode or declaration.email.lower() == customer.email.lower()
    surname = _words(customer.name)
    return knows_more and bool(surname) and surname <= _words(declaration.name)


def _words(name: str) -> set[str]:
    return set(re.findall(r"\w+", unidecode(german.spelled_out(name.lower()))))


@transaction.atomic
def carry_out(declaration_id: int, contract: Contract, kind: DeclarationKind, today: date) -> str:
    """Carries a declaration out from the day of receipt. A day that is too early is read as the earliest."""
    declaration = _open(declaration_id)
    received_on, wished = declaration.received_on, declaration.wished_end
    if kind is DeclarationKind.WITHDRAWAL:
        terminations.withdraw(contract.pk, received_on, today)
        result = "Der Vertrag ist widerrufen."
    else:
        earliest = next_termination(contract.commitment, received_on).ends_on
        if kind is DeclarationKind.CHANGE or (
            kind is DeclarationKind.ORDINARY and wished and wished < earliest
        ):
            wished = None
        last_day = terminations.terminate(
            contract.pk,
            EndReason(kind.value),
            received_on,
            today,
            wished_end=wished,
            grounds=declaration.grounds,
        )
        result = f"Die Lieferung endet am {german.day(last_day)}."
    declaration.contract, declaration.remark, declaration.closed_on = contract, result, today
    declaration.save()
    return result


@transaction.atomic
def close(declaration_id: int, remark: str, today: date) -> None:
    declaration = _open(declaration_id)
    declaration.remark, declaration.closed_on = remark, today
    declaration.save()


def _open(declaration_id: int) -> Declaration:
    declaration = Declaration.objects.select_for_update().get(pk=declaration_id)
    if declaration.closed_on:
        raise Refusal("Diese Erklärung ist schon erledigt.")
    return declaration


def receipt_pdf(declaration: Declaration) -> bytes:
    content = {"title": declaration.receipt_title, "supplier": letterhead(Supplier.current())}
    return render_pdf("portal/declaration_pdf.html", {**content, "declaration": declaration})


def _outlived(today: date) -> Q:
    """Matches old declarations without a contract, which no customer's erasure would take along."""
    return Q(contract=None, closed_on__lt=date(today.year - KEPT_YEARS, 1, 1))


def unmailed_or_expired(today: date) -> QuerySet[Declaration]:
    return Declaration.objects.filter(Q(is_mailed=False) | _outlived(today))


def mail_or_delete(declaration_ids: Collection[int], today: date) -> Outcome:
    declarations = Declaration.objects.filter(pk__in=declaration_ids)
    declarations.filter(_outlived(today)).delete()
    for declaration in declarations.filter(is_mailed=False):
        _confirm(declaration)
    return Outcome()
