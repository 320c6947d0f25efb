"""Work that waits, counted, each with the list that holds exactly those rows."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db.models import IntegerField, QuerySet, Subquery
from django.urls import reverse

from zaehlwerk.backoffice.admin.contracts import WARNING_TIME
from zaehlwerk.billing.models import CorrectionItem, ItemState
from zaehlwerk.contracts.models import Concern, Contract, Order
from zaehlwerk.core.clerks.admins import list_url
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.customers.models import LACKS_EINVOICE_ADDRESS, Customer
from zaehlwerk.documents.models import PrintBatch
from zaehlwerk.dunning.collection import becoming_time_barred, due_before_limitation
from zaehlwerk.dunning.models import Case, Restoration
from zaehlwerk.ledger.models import Entry
from zaehlwerk.metering.models import ReportedValue, ValueState
from zaehlwerk.payments.models import Approval, BankLine, Batch, Instruction, LineState, Progress
from zaehlwerk.payments.sepa.proposals import proposed
from zaehlwerk.selfservice.models import Declaration

STATEMENT_DELAY = REFUND_WARNING = timedelta(days=3)
WEEK = timedelta(weeks=1)


@dataclass(frozen=True, slots=True)
class WorkList:
    label: str
    rows: QuerySet[Any]
    url: str

    @property
    def permission(self) -> str:
        return f"{self.rows.model._meta.app_label}.view_{self.rows.model._meta.model_name}"


def _work_list(label: str, rows: QuerySet[Any], **query: Any) -> WorkList:
    return WorkList(label, rows, list_url(rows.model, **query))


def _where(label: str, model: Any, **lookups: Any) -> WorkList:
    return _work_list(label, model.objects.filter(**lookups), **lookups)


def _deadlines(today: date) -> list[WorkList]:
    contracts, refund_day, soon = Contract.objects, today + REFUND_WARNING, today + WARNING_TIME
    return [
        _work_list("Rechnungsfrist überschritten", contracts.bill_deadline_before(today), stand="verspaetet"),
        _work_list(
            "Rechnungsfrist endet binnen zwei Wochen", contracts.bill_deadline_before(soon), stand="bald"
        ),
        _work_list(
            "Auszahlungsfrist endet binnen drei Tagen",
            Entry.objects.to_refund().filter(refund_by__lte=refund_day),
            stand="auszahlen",
            refund_by__lte=refund_day,
        ),
        _where("Kündigungen und Widerrufe online", Declaration, closed_on__isnull=True),
        _work_list("Abwendungsvereinbarung anzubieten", Case.objects.owing_an_offer(), stand="angebot"),
        _where(
            "Antwort binnen einer Woche fällig", Concern, closed_on__isnull=True, due_on__lte=today + WEEK
        ),
        _work_list(
            "Ersatzversorgung endet binnen zwei Wochen",
            contracts.supplied_from(today).filter(tariff__supply=Supply.SUBSTITUTE, supply_end__lte=soon),
            stand="ersatz",
            supply_end__lte=soon,
        ),
        _work_list(
            "Forderungen vor der Verjährung",
            becoming_time_barred(today),
            stand="offen",
            due_date__lt=due_before_limitation(today),
        ),
    ]


def _approvals() -> list[WorkList]:
    return [
        _work_list(
            "Aufträge zu entscheiden", Order.objects.filter(contract=None, declined_on=None), stand="offen"
        ),
        _where("Korrekturen", CorrectionItem, state__exact=ItemState.TRIED.value),
        WorkList("SEPA-Aufträge", proposed(), reverse("backoffice:proposals")),
        _work_list("Wartet auf eine zweite Person", Approval.objects.waiting(), stand="offen"),
        _work_list("Sperraufträge", Case.objects.awaiting_approval(), stand="freigabe"),
    ]


def _chores(today: date) -> list[WorkList]:
    return [
        _where("Wiederherstellung nicht gemeldet", Restoration, restored_on__isnull=True),
        _where("Bankumsätze zu klären", BankLine, state__exact=LineState.OPEN.value),
        _where("Gemeldete Werte zu klären", ReportedValue, state__exact=ValueState.WAITING.value),
        _work_list(
            "Firmen ohne E-Mail für E-Rechnungen",
            Customer.objects.filter(LACKS_EINVOICE_ADDRESS),
            mangel="adresse",
        ),
        _where("Offene Anliegen", Concern, closed_on__isnull=True),
        _work_list(
            "Guthaben ohne Bankverbindung", Entry.objects.to_refund_nowhere(today), stand="ohne-konto"
        ),
        _where("SEPA-Dateien nicht abgerufen", Batch, downloaded_at__isnull=True, withdrawn_on__isnull=True),
        _where(
            "SEPA-Aufträge ohne Kontoauszug",
            Instruction,
            progress__exact=Progress.RELEASED.value,
            date__lt=today - STATEMENT_DELAY,
        ),
        _work_list(
            "Druckstapel nicht abgerufen",
            PrintBatch.objects.filter(files__downloaded_at=None).distinct(),
            stand="offen",
        ),
    ]


class _Counted(Subquery):
    template = "(SELECT COUNT(*) FROM (%(subquery)s) counted)"
    output_field = IntegerField()


def counted(user: Any, today: date) -> dict[str, list[tuple[WorkList, int]]]:
    """Counts the work lists that this user may see, in one query."""
    groups = {"Fristen": _deadlines(today), "Zur Freigabe": _approvals(), "Zu erledigen": _chores(today)}
    visible = [
        (title, work_list)
        for title, group in groups.items()
        for work_list in group
        if user.has_perm(work_list.permission)
    ]
    counters = (_Counted(work_list.rows.order_by().values("pk")) for _, work_list in visible)
    _, *counts = User.objects.values_list("pk", *counters).get(pk=user.pk)
    result: dict[str, list[tuple[WorkList, int]]] = {}
    for (title, work_list), count in zip(visible, counts, strict=True):
        result.setdefault(title, []).append((work_list, count))
    return result
