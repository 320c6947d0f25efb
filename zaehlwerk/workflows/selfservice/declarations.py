"""Kündigung and Widerruf without a login (§§ 312k and 356a BGB)."""

import re
from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract, EndReason, Order
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.customers.models import Customer
from zaehlwerk.customers.names import is_name_of, mentions_surname
from zaehlwerk.documents import letters
from zaehlwerk.documents.contents import Message
from zaehlwerk.documents.pdf import render_pdf
from zaehlwerk.selfservice import mail
from zaehlwerk.selfservice.models import Declaration, DeclarationKind
from zaehlwerk.workflows.lifecycle import orders, terminations

# § 195 BGB
KEPT_YEARS = 3
_NO_MATCH = "Nummer und Name passen zusammen zu keinem Vertrag."


@transaction.atomic
def receive(declaration: Declaration, own: Collection[Contract]) -> None:
    """Stores and confirms a declaration. It is carried out if it surely comes from the customer.

    `own` are the logged-in customer's contracts. In every other case a clerk decides.
    """
    declaration.save()
    _confirm(declaration)
    try:
        _settle(declaration, own)
    except (Refusal, ValidationError) as refusal:
        declaration.remark = " ".join(getattr(refusal, "messages", [str(refusal)]))
        declaration.save(update_fields=["contract", "order", "remark"])
        mail.send("declaration_waits", Supplier.current().email, declaration=declaration)


def _confirm(declaration: Declaration) -> None:
    mail.send("declaration", declaration.email, declaration=declaration)
    declaration.is_mailed = True
    declaration.save(update_fields=["is_mailed"])


def _settle(declaration: Declaration, own: Collection[Contract]) -> None:
    today, kind = declaration.received_on, DeclarationKind(declaration.kind)
    subject = _named(declaration.number, kind)
    if subject is None:
        raise Refusal(_NO_MATCH)
    customer = subject.party if isinstance(subject, Order) else subject.customer
    is_logged_in = any(contract.customer_id == customer.pk for contract in own)
    is_address_on_file = declaration.email.lower() == customer.email.lower()
    if not (is_logged_in or is_address_on_file or mentions_surname(declaration.name, customer)):
        raise Refusal(_NO_MATCH)
    if isinstance(subject, Order):
        declaration.order = subject
    else:
        declaration.contract = subject

    if not (is_logged_in or is_address_on_file):
        _tell_customer(declaration, subject, customer)
        raise Refusal(
            "Die Erklärung kam ohne Anmeldung und nicht von der hinterlegten E-Mail-Adresse. Der Kunde ist "
            "benachrichtigt. Bitte prüfen, ob sie von ihm stammt."
        )
    if not (is_logged_in or is_name_of(declaration.name, customer)):
        raise Refusal(f"Die E-Mail-Adresse ist die hinterlegte, der Kunde heißt aber {customer.full_name}.")
    if kind is DeclarationKind.CAUSE:
        raise Refusal("Ob der Grund für eine außerordentliche Kündigung reicht, ist zu prüfen.")
    _apply(declaration.pk, subject, kind, today)


def _named(number: str, kind: DeclarationKind) -> Contract | Order | None:
    """Finds the contract of that number. A Widerruf may also name an order."""
    if contract := Contract.objects.filter(number__in={number, number.upper()}).first():
        return contract
    digits = re.fullmatch(r"(?:auftrag\D{0,10})?([0-9]{1,12})", number.lower())
    if not digits or kind is not DeclarationKind.WITHDRAWAL:
        return None
    order = Order.objects.filter(pk=digits[1], declined_on=None).first()
    return order.contract or order if order else None


def _tell_customer(declaration: Declaration, subject: Contract | Order, customer: Customer) -> None:
    """Warns the customer at the address on file, once until a clerk acts, and repeats nothing typed."""
    if subject.declarations.filter(closed_on=None).exclude(email__iexact=customer.email).exists():
        return
    today = declaration.received_on
    article, noun = ("ein", "Widerruf") if declaration.is_withdrawal else ("eine", "Kündigung")
    about = str(subject) if isinstance(subject, Order) else f"Vertragskonto {subject}"
    title = f"Bitte prüfen: {noun} in Ihrem Namen"
    text = (
        f"am {german.day(today)} hat uns über unsere Internetseite {article} {noun} zu Ihrem {about} "
        "erreicht, ohne Anmeldung und von einer E-Mail-Adresse, die wir nicht kennen. "
        "Wir prüfen das, bevor wir etwas ändern.\n\n"
        "Stammt die Erklärung von Ihnen, gilt sie seit ihrem Eingang, und Sie brauchen nichts zu tun. "
        "Stammt sie nicht von Ihnen, melden Sie sich bitte sofort bei uns."
    )
    if customer.email:
        mail.send("warning", customer.email, title=title, text=text)
    elif isinstance(subject, Order):
        Message(text=text).issue_for_order(title, subject, today)
    else:
        Message(text=text).issue(title, subject, today)
    if isinstance(subject, Contract):
        record(subject, today, f"{declaration} von einer unbekannten Adresse; der Kunde ist benachrichtigt.")


def carry_out_for(declaration_id: int, number: str, kind: DeclarationKind, today: date) -> str:
    """Carries a declaration out for the contract or the order that a clerk names."""
    if (subject := _named(number, kind)) is None:
        raise Refusal("Dieses Vertragskonto gibt es nicht. Ein Widerruf kann auch „Auftrag 12“ nennen.")
    return _apply(declaration_id, subject, kind, today)


@transaction.atomic
def _apply(declaration_id: int, subject: Contract | Order, kind: DeclarationKind, today: date) -> str:
    if isinstance(subject, Contract):
        return carry_out(declaration_id, subject, kind, today)
    declaration = _open(declaration_id)
    orders.decline(subject.pk, f"Sie haben ihn am {german.day(declaration.received_on)} widerrufen.", today)
    declaration.order, declaration.closed_on = subject, today
    declaration.remark = f"{subject} ist vor der Annahme widerrufen."
    declaration.save()
    return declaration.remark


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
    content = {"title": declaration.receipt_title, "supplier": letters.letterhead(Supplier.current())}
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
