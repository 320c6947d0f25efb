"""The checklist that leads from an empty installation to its first run."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils import timezone

from zaehlwerk.accounting.models import Client
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import GridOperator, Supplier
from zaehlwerk.metering.models import Reading
from zaehlwerk.operations.readiness import requirements
from zaehlwerk.tariffs.models import Price, Tariff, Terms


@dataclass(frozen=True, slots=True)
class Step:
    title: str
    hint: str
    url: str
    done: bool


_FILE = "Als CSV- oder Excel-Tabelle, mit Vorschau."
_STEPS = (
    (
        "Netzbetreiber anlegen",
        "Er steht auf jeder Rechnung.",
        "admin:core_gridoperator_add",
        GridOperator.objects,
    ),
    (
        "Versorger anlegen",
        "Anschrift, Bank und Hausregeln.",
        "admin:core_supplier_changelist",
        Supplier.objects,
    ),
    ("Bedingungen anlegen", "Abschlagstermine und Pauschalen.", "admin:tariffs_terms_add", Terms.objects),
    ("Tarif anlegen", "Sparte, Laufzeit und Fristen.", "admin:tariffs_tariff_add", Tariff.objects),
    (
        "Preise eintragen",
        "Netto, mit Netzentgelt und Konzessionsabgabe als Bestandteilen.",
        "admin:tariffs_tariffversion_add",
        Price.objects,
    ),
    (
        "Verträge übernehmen",
        "Mit offenen Posten, Abstimmung und Parallellauf.",
        "backoffice:takeover",
        Contract.objects,
    ),
    ("Zählerstände laden", _FILE, "backoffice:upload", Reading.objects),
    (
        "DATEV-Mandant eintragen",
        "Für den Monatsabschluss.",
        "admin:accounting_client_changelist",
        Client.objects,
    ),
    (
        "Kollegen anlegen",
        "Mit ihrer Rolle. Manche Auszahlung braucht eine zweite Person.",
        "admin:auth_user_add",
        User.objects.filter(is_staff=True, groups__isnull=False),
    ),
)


def steps() -> list[Step]:
    last = Step(
        "Ersten Lauf starten",
        "Ein Probelauf zeigt vorher, was er täte.",
        reverse("backoffice:start_run"),
        False,
    )
    is_ready = not any(each.lack and each.holds_bills for each in requirements(timezone.localdate()))
    ready = Step(
        "Bereit für den Betrieb?",
        "Stromkennzeichnung, Vergleichshaushalte und was Rechnungen sonst brauchen.",
        reverse("backoffice:readiness"),
        is_ready,
    )
    return [
        *(Step(title, hint, reverse(route), rows.exists()) for title, hint, route, rows in _STEPS),
        ready,
        last,
    ]
