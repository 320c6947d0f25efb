"""Art. 17 GDPR. Amounts, dates and numbers stay, so the books still balance; what names a person goes."""

from collections.abc import Collection, Iterator
from datetime import date
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.admin.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from zaehlwerk.billing.models import Correction
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.contracts.models import Concern, Contract, Event, Note, Order, Party
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.history import acting_user
from zaehlwerk.core.models import ErasureGate, Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.customers.models import Consent, Customer, SupplyPoint
from zaehlwerk.documents.models import Document, FiledDocument, LetterKind, MailAttempt, PrintFile, QueuedMail
from zaehlwerk.dunning.models import Block
from zaehlwerk.ledger.models import Adjustment, Entry
from zaehlwerk.mandates.models import Mandate, PayoutAccount
from zaehlwerk.payments.models import Approval, BankLine, Batch, Instruction, LineState
from zaehlwerk.selfservice.models import Access, Declaration, Invitation, ReportedReading
from zaehlwerk.takeovers.models import OldBill, OldItem
from zaehlwerk.workflows.models import Erasure
from zaehlwerk.workflows.privacy.holdings import holdings
from zaehlwerk.workflows.selfservice import access

GONE = "Gelöscht"
# Asking about one's data does not start the period of retention anew.
_NOT_RETAINED = (LetterKind.DISCLOSURE, LetterKind.MESSAGE, LetterKind.ACTIVATION)


def _blank(*names: str) -> dict[str, Any]:
    return dict.fromkeys(names, "")


_DELETED = (
    Consent,
    PayoutAccount,
    Concern,
    Event,
    Clarification,
    Note,
    Approval,
    Block,
    Access,
    Invitation,
    Declaration,
    ReportedReading,
    OldBill,
    Party,
    FiledDocument,
)
_OVERWRITTEN: dict[Any, dict[str, Any]] = {
    Customer: {
        **_blank("salutation", "first_name", "register_entry", "email", "phone", "addition"),
        **_blank("street", "house_number", "postcode", "city", "vat_id", "leitweg_id", "search_key"),
        **_blank("former_names", "country"),
        "born_on": None,
        "died_on": None,
        "name": GONE,
    },
    Contract: {"forwarding": None},
    SupplyPoint: {
        "street": GONE,
        "house_number": "0",
        "postcode": SupplyPoint.ERASED_POSTCODE,
        "city": GONE,
        "flat": "",
        "owner": None,
        "search_key": "",
    },
    Mandate: _blank("iban", "holder", "reference"),
    Entry: {"text": GONE},
    OldItem: {"text": ""},
    Adjustment: {"reason": GONE},
    Correction: {"reason": GONE},
    Instruction: _blank("name", "iban", "purpose"),
    BankLine: _blank("name", "iban", "purpose", "end_to_end_id", "mandate_reference", "remark"),
    Document: {"sent_to": "", "file": "", "order": None},
}


def _cutoff(today: date) -> date:
    """Returns the day before which records may be erased.

    Retention counts from the end of the year of the last record (§ 147(4) AO).
    """
    return date(today.year - Supplier.current().retention_years, 1, 1)


def _recent(today: date) -> Iterator[tuple[str, QuerySet[Any], str]]:
    """Lists what may stand in the way: a description, the rows, and their path to the customer."""
    cutoff, via = _cutoff(today), "contract__customer"
    yield "Ein Vertrag ist nicht beendet und abgerechnet", Contract.objects.unfinished(), "customer"
    yield "Ein Posten ist offen", Entry.objects.unsettled(), via
    yield "Ein Auftrag ist offen", Order.objects.filter(contract=None, declined_on=None), "customer"
    yield "Ein Anliegen ist offen", Concern.objects.filter(closed_on=None), via
    others = Party.objects.exclude(until__lt=cutoff).exclude(contract__supply_end__lt=cutoff)
    yield "Die Person ist am Vertrag eines anderen beteiligt", others, "person"
    yield "Die Person ist als Eigentümer eingetragen", SupplyPoint.objects.all(), "owner"
    # A print file goes as a whole, with the letters to other people in it.
    unposted = Q(sent_on=None) | Q(date__gte=cutoff, print_file__isnull=False, print_file__downloaded_at=None)
    yield "Ein Schreiben ist noch nicht versandt", Document.objects.filter(unposted), via
    kept = f"Die Aufbewahrungsfrist läuft noch für Unterlagen ab dem {german.day(cutoff)}"
    yield kept, Contract.objects.supplied_from(cutoff), "customer"
    yield kept, Entry.objects.filter(date__gte=cutoff), via
    yield kept, FiledDocument.objects.filter(date__gte=cutoff), via
    yield kept, OldBill.objects.filter(date__gte=cutoff), via
    yield kept, Document.objects.filter(date__gte=cutoff).exclude(kind__in=_NOT_RETAINED), via


def hindrances(customer: Customer, today: date) -> list[str]:
    found = [f"{text}." for text, rows, path in _recent(today) if rows.filter(**{path: customer}).exists()]
    if hasattr(customer, "erasure"):
        found.append("Der Kunde ist schon gelöscht.")
    return list(dict.fromkeys(found))


def erasable(today: date) -> QuerySet[Customer]:
    blocked = (~Exists(rows.filter(**{path: OuterRef("pk")})) for _, rows, path in _recent(today))
    return Customer.objects.filter(
        *blocked, Exists(Contract.objects.filter(customer=OuterRef("pk"))), erasure=None
    )


def affected(customer: Customer) -> list[QuerySet[Any]]:
    """Lists the rows that erasing a customer changes.

    A Verbrauchsstelle and a correction stay as they are while they are somebody else's too.
    """
    others = Contract.objects.filter(customer__erasure=None).exclude(customer=customer)
    corrections = Correction.objects.filter(items__contract__customer=customer).distinct()
    own = [
        rows.exclude(contracts__in=others) if rows.model is SupplyPoint else rows
        for rows in holdings(customer)
        if rows.model in (*_DELETED, *_OVERWRITTEN, Order)
    ]
    return [*own, corrections.exclude(items__contract__in=others)]


@transaction.atomic
def erase(customer: Customer, today: date) -> Erasure:
    list(Contract.objects.lock(customer.contracts.values_list("pk", flat=True)).values_list("pk"))
    if found := hindrances(customer, today):
        raise Refusal("\n".join(found))
    groups = {rows.model: list(rows.values_list("pk", flat=True)) for rows in affected(customer)}
    strays = list(_stray_lines(groups, today).values_list("pk", flat=True))
    groups[BankLine] = list({*groups[BankLine], *strays})
    groups[Instruction] += Instruction.objects.filter(sends_back__in=strays).values_list("pk", flat=True)
    bystanders = list(
        Customer.objects.filter(parties__contract__customer=customer, contracts=None).distinct()
    )
    _purge(groups)
    for person in bystanders:
        # They were stored for these contracts alone.
        if not (person.parties.exists() or hindrances(person, today)):
            erase(person, today)
    counts = ", ".join(
        f"{model._meta.verbose_name_plural}: {len(ids)}" for model, ids in groups.items() if ids
    )
    return Erasure.objects.create(customer=customer, date=today, user=acting_user(), extent=counts)


def _stray_lines(groups: dict[Any, list[int]], today: date) -> QuerySet[BankLine]:
    """Selects old bookings from the customer's bank accounts that reached no Vertragskonto."""
    ibans = {
        iban
        for model in (Mandate, PayoutAccount, BankLine)
        for iban in model._default_manager.filter(pk__in=groups[model]).values_list("iban", flat=True)
    }
    lines = BankLine.objects.filter(iban__in=ibans - {""}, assignments=None, date__lt=_cutoff(today))
    return lines.filter(state__in=[LineState.COVERED, LineState.SENT_BACK, LineState.FOREIGN])


def stale_orders(today: date) -> QuerySet[Order]:
    return (
        Order.objects.filter(declined_on__lt=_cutoff(today))
        if Supplier.objects.exists()
        else Order.objects.none()
    )


@transaction.atomic
def erase_orders(order_ids: Collection[int], today: date) -> Outcome:
    """Erases old declined orders, which have no customer whom a clerk could erase."""
    _purge(
        {
            Document: list(Document.objects.filter(order__in=order_ids).values_list("pk", flat=True)),
            Order: list(order_ids),
        }
    )
    return Outcome()


def _purge(groups: dict[Any, list[int]]) -> None:
    documents = Document.objects.filter(pk__in=groups[Document])
    # A print file or SEPA file names many people, but it has served its purpose.
    shared = [
        PrintFile.objects.filter(documents__in=documents),
        Batch.objects.filter(instructions__in=groups.get(Instruction, [])),
    ]
    files = {name for rows in (documents, *shared) for name in rows.values_list("file", flat=True) if name}
    addresses = set(documents.exclude(sent_to="").values_list("sent_to", flat=True))
    photos = ReportedReading.objects.filter(pk__in=groups.get(ReportedReading, [])).exclude(photo="")
    files |= set(photos.values_list("photo", flat=True))
    for archived in (OldBill, FiledDocument):
        with_file = archived.objects.filter(pk__in=groups.get(archived, [])).exclude(file="")
        files |= set(with_file.values_list("file", flat=True))
    addresses |= access.revoke(Access.objects.filter(pk__in=groups.get(Access, [])))
    for named in (Customer, Declaration):
        addresses |= set(named.objects.filter(pk__in=groups.get(named, [])).values_list("email", flat=True))
    MailAttempt.objects.filter(letter__in=documents).delete()
    QueuedMail.objects.filter(address__in=addresses | {each.lower() for each in addresses}).delete()
    for rows in shared:
        rows.update(file="")
    with ErasureGate.opened():
        for document in documents:
            documents.filter(pk=document.pk).update(content=_figures_of(document.content))
        for model, ids in sorted(groups.items(), key=lambda group: group[0] is Order):
            rows = model.objects.filter(pk__in=ids)
            rows.update(**_OVERWRITTEN[model]) if model in _OVERWRITTEN else rows.delete()
    for model, ids in groups.items():
        if hasattr(model, "history"):
            model.history.filter(id__in=ids).delete()
        LogEntry.objects.filter(
            content_type=ContentType.objects.get_for_model(model), object_id__in=map(str, ids)
        ).delete()
    for model in (Consent, PayoutAccount):
        path = (
            {"customer__in": groups.get(Customer, [])}
            if model is Consent
            else {"contract__in": groups.get(Contract, [])}
        )
        model.history.filter(**path).delete()
    transaction.on_commit(lambda: _delete_files(files, addresses - {""}))


def _figures_of(content: dict[str, Any]) -> dict[str, Any]:
    """Keeps of a letter only what the audit and the VAT summary read."""
    return {
        "erased": True,
        "advances": content.get("advances"),
        "bill": {"lines": (content.get("bill") or {}).get("lines")},
    }


def _delete_files(names: set[str], addresses: set[str]) -> None:
    for name in names:
        default_storage.delete(name)
    # Without a mail server, sent mail is kept in files.
    if addresses and (outbox := getattr(settings, "EMAIL_FILE_PATH", None)):
        for path in Path(outbox).glob("*.log"):
            if any(f"To: {address}\n".encode() in path.read_bytes() for address in addresses):
                path.unlink()
