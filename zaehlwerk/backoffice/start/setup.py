"""The checklist that leads from an empty installation to its first run."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.urls import reverse

from zaehlwerk.accounting.models import Client
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import GridOperator, Supplier
from zaehlwerk.metering.models import Reading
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
        "Netto, mit Vorschau der Bruttopreise.",
        "admin:tariffs_tariffversion_add",
        Price.objects,
    ),
    ("Verträge übernehmen", _FILE, "backoffice:upload", Contract.objects),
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
    return [*(Step(title, hint, reverse(route), rows.exists()) for title, hint, route, rows in _STEPS), last]
