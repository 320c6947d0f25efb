"""Deletes what merely follows from a takeover. Call it only for contracts without `own_business`."""

from collections.abc import Collection
from functools import partial

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q, QuerySet

from zaehlwerk.billing.models import AnnouncedAmount, InstallmentPlan, ReadingRequest
from zaehlwerk.campaigns.models import Binding
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.bulk import delete_rows, update_rows
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.models import RemovalGate
from zaehlwerk.documents.models import Document, MailAttempt, QueuedMail
from zaehlwerk.dunning.models import Case, Security
from zaehlwerk.ledger.models import Arrangement, Clearing, Entry, Objection
from zaehlwerk.payments.models import Approval, Instruction
from zaehlwerk.selfservice.models import Access
from zaehlwerk.takeovers.models import OldItem, OldPlan
from zaehlwerk.workflows.takeover.own_business import OWN_INSTALLMENTS


def discard_entries(entries: QuerySet[Entry]) -> None:
    """Deletes entries as if they had never been posted. What they cleared is open again."""
    ids = list(entries.values_list("pk", flat=True))
    clearings = Clearing.objects.filter(Q(debt__among=ids) | Q(credit__among=ids))
    rows = list(clearings.values_list("debt", "credit", "total"))
    reopened = sum_by(
        [*((debt, share) for debt, _, share in rows), *((credit, -share) for _, credit, share in rows)]
    )
    others = list(Entry.objects.filter(pk__among=reopened.keys() - set(ids)))
    for entry in others:
        entry.open = entry.open_amount + reopened[entry.pk]
    OldItem.objects.filter(entry__among=ids).update(entry=None)
    with RemovalGate.opened():
        delete_rows(clearings)
        for model in (Objection, Security):
            delete_rows(model.objects.filter(entry__among=ids))
        delete_rows(Entry.objects.filter(pk__among=ids))
    update_rows(others, "open")


def discard_proposals(contract_ids: Collection[int]) -> None:
    """Deletes the debits and refunds that nobody has released. The next night proposes them anew."""
    for model in (Instruction, Approval, AnnouncedAmount):
        delete_rows(model.objects.filter(contract__among=contract_ids))


def discard_nightly_work(contract_ids: Collection[int]) -> None:
    """Deletes Abschlagspläne and what the nights have made since: Abschläge, unsent letters and Klärfälle."""
    discard_proposals(contract_ids)
    discard_entries(Entry.objects.filter(OWN_INSTALLMENTS, contract__among=contract_ids))
    letters = Document.objects.filter(contract__among=contract_ids)
    delete_files_on_commit(list(letters.exclude(file="").values_list("file", flat=True)))
    with RemovalGate.opened():
        for model in (InstallmentPlan, ReadingRequest, Binding, Clarification):
            delete_rows(model.objects.filter(contract__among=contract_ids))
        for attempts in (MailAttempt, QueuedMail):
            delete_rows(attempts.objects.filter(letter__in=letters))
        delete_rows(Access.opened.through.objects.filter(document__in=letters))
        delete_rows(letters)


def discard_cases(contract_ids: Collection[int]) -> None:
    delete_rows(Case.objects.filter(contract__among=contract_ids))


def discard_arrangements(contract_ids: Collection[int]) -> None:
    discard_cases(contract_ids)
    Entry.objects.filter(contract__among=contract_ids).exclude(arrangement=None).update(arrangement=None)
    for model in (OldPlan, Arrangement):
        delete_rows(model.objects.filter(contract__among=contract_ids))


def delete_files_on_commit(names: Collection[str]) -> None:
    for name in names:
        transaction.on_commit(partial(default_storage.delete, name))
