"""The clerks' start page: what needs doing."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.billing.models import CorrectionItem, ItemState
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.contracts.admin import WARNING_TIME
from zaehlwerk.contracts.models import Concern, Contract, Order
from zaehlwerk.core import german
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import months_from
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.documents.models import PrintBatch
from zaehlwerk.dunning.collection import becoming_time_barred, due_before_limitation
from zaehlwerk.dunning.models import Case
from zaehlwerk.ledger.models import Entry
from zaehlwerk.payments.models import BankLine, Batch, Instruction, LineState, Progress
from zaehlwerk.payments.sepa.proposals import proposed
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.labelling import required_year
from zaehlwerk.tariffs.models import FuelMix, Tariff
from zaehlwerk.tariffs.rates import RateCode
from zaehlwerk.workflows.changes.reminders import recalculations
from zaehlwerk.workflows.models import Run

# Next year's levies are published on 25 October.
RATES_AHEAD_MONTHS = 2
STATEMENT_DELAY = REFUND_WARNING = timedelta(days=3)


@dataclass(frozen=True, slots=True)
class Pile:
    label: str
    rows: QuerySet[Any]
    query: str = ""
    route: str = ""

    @property
    def url(self) -> str:
        if self.route:
            return reverse(self.route)
        meta = self.rows.model._meta
        return f"{reverse(f'admin:{meta.app_label}_{meta.model_name}_changelist')}?{self.query}"

    @property
    def permission(self) -> str:
        return f"{self.rows.model._meta.app_label}.view_{self.rows.model._meta.model_name}"


def piles(today: date) -> list[Pile]:
    return [
        Pile("Klärfälle", Clarification.objects.open()),
        Pile(
            "Rechnungsfrist überschritten", Contract.objects.bill_deadline_before(today), "stand=verspaetet"
        ),
        Pile(
            "Rechnungsfrist endet binnen zwei Wochen",
            Contract.objects.bill_deadline_before(today + WARNING_TIME),
            "stand=bald",
        ),
        Pile("Aufträge zu entscheiden", Order.objects.filter(contract=None, declined_on=None), "stand=offen"),
        Pile("Offene Anliegen", Concern.objects.filter(closed_on=None), "stand=offen"),
        Pile(
            "Korrekturen zur Freigabe",
            CorrectionItem.objects.filter(state=ItemState.TRIED),
            "state__exact=tried",
        ),
        Pile("SEPA-Aufträge zur Freigabe", proposed(), route="backoffice:proposals"),
        Pile("SEPA-Dateien nicht abgerufen", Batch.objects.filter(downloaded_at=None, withdrawn_on=None)),
        Pile("Bankumsätze zu klären", BankLine.objects.filter(state=LineState.OPEN), "state__exact=open"),
        Pile(
            "SEPA-Aufträge ohne Kontoauszug",
            Instruction.objects.filter(progress=Progress.RELEASED, date__lt=today - STATEMENT_DELAY),
            f"progress__exact=released&date__lt={today - STATEMENT_DELAY}",
        ),
        Pile("Guthaben ohne Bankverbindung", Entry.objects.to_refund_nowhere(today), "stand=ohne-konto"),
        Pile(
            "Auszahlungsfrist endet binnen drei Tagen",
            Entry.objects.to_refund().filter(refund_by__lte=today + REFUND_WARNING),
            f"stand=auszahlen&refund_by__lte={today + REFUND_WARNING}",
        ),
        Pile("Sperraufträge zur Freigabe", Case.objects.awaiting_approval(), "stand=freigabe"),
        Pile(
            "Forderungen vor der Verjährung",
            becoming_time_barred(today),
            f"stand=offen&due_date__lt={due_before_limitation(today)}",
        ),
        Pile("Druckstapel nicht abgerufen", PrintBatch.objects.filter(files__downloaded_at=None).distinct()),
    ]


def warnings(today: date) -> Iterator[tuple[str, str]]:
    if not Supplier.objects.exists():
        text = "Es ist noch kein Versorger eingerichtet. Laden Sie seine Datei oder legen Sie ihn an."
        yield text, reverse("backoffice:upload")
    rates, ahead = load_rates(), months_from(today, RATES_AHEAD_MONTHS)
    if unknown := {code.label: day for code in RateCode if (day := rates.first_unknown(code, ahead))}:
        text = (
            f"Ab dem {german.day(min(unknown.values()))} fehlen gesetzliche Sätze: {', '.join(unknown)}. "
            "Bis sie eingetragen sind, gilt in Prognosen der letzte bekannte Satz; Rechnungen, die sie "
            "berechnen müssten, werden Klärfälle."
        )
        yield text, reverse("admin:tariffs_statutoryrate_changelist")
    for tariff, text in recalculations(rates, today):
        yield text, reverse("admin:tariffs_tariff_change", args=[tariff.pk])
    year = required_year(today)
    sells_power = Tariff.objects.filter(commodity=Commodity.ELECTRICITY).exists()
    if sells_power and not FuelMix.objects.filter(year__gte=year).exists():
        yield f"Die Stromkennzeichnung für {year} fehlt.", reverse("admin:tariffs_fuelmix_changelist")


def context(request: HttpRequest, given: dict[str, Any]) -> dict[str, Any]:
    today = timezone.localdate()
    return given | {
        "warnings": list(warnings(today)),
        "piles": [
            (pile, pile.rows.count()) for pile in piles(today) if request.user.has_perm(pile.permission)
        ],
        "run": Run.objects.first() if request.user.has_perm("workflows.view_run") else None,
    }
