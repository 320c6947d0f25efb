"""The roles that come with the product. Each `migrate` brings them up to date."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.apps import apps as installed
from django.contrib.auth.management import create_permissions


def _may(actions: str, *models: str) -> Iterator[str]:
    for model in models:
        app, name = model.split(".")
        yield from (f"{app}.{action}_{name}" for action in actions.split())


_READ_APPS = (
    "accounting", "billing", "campaigns", "clarifications", "contracts", "core", "customers", "documents",
    "dunning", "ledger", "mandates", "metering", "payments", "selfservice", "takeovers", "tariffs",
    "workflows",
)  # fmt: skip
_EVERY_CLERK = {
    *_may("add", "contracts.note", "documents.document", "documents.fileddocument", "dunning.block"),
    *_may("change", "clarifications.clarification"),
    *_may("add change", "contracts.concern"),
}
_MASTER_DATA = {
    *_may(
        "add change", "customers.customer", "customers.consent", "customers.supplypoint", "contracts.contract"
    ),
    *_may("add change", "contracts.party"),
    *_may("add change", "metering.meter", "metering.register", "metering.reading"),
    *_may("add", "billing.installmentplan", "billing.correction", "takeovers.columnname"),
}
_BANK_DETAILS = {
    *_may("add change", "mandates.mandate"),
    *_may("add", "mandates.payoutaccount", "ledger.entry"),
}
_SERVICE = {
    *_EVERY_CLERK,
    *_MASTER_DATA,
    *_BANK_DETAILS,
    *_may("add change", "contracts.order"),
    *_may("add", "ledger.adjustment"),
    *_may("change", "dunning.restoration"),
    *_may("add delete", "selfservice.access"),
    *_may("change", "selfservice.declaration"),
}
_BILLING = {
    *_EVERY_CLERK,
    *_MASTER_DATA,
    *_may("add change delete", "metering.calorificvalue", "tariffs.statutoryrate", "tariffs.comparisongroup"),
    *_may("add change delete", "tariffs.fuelmix", "tariffs.origin", "tariffs.tariffversion", "tariffs.price"),
    *_may("add change delete", "metering.statenumber"),
    *_may("delete", "metering.reading"),
    *_may("change", "billing.correction", "documents.printbatch"),
    *_may("add", "workflows.run", "takeovers.oldbill"),
    "billing.change_takeover",
    "clarifications.release_bill",
}
_RECEIVABLES = {
    *_EVERY_CLERK,
    *_BANK_DETAILS,
    *_may("add change", "payments.batch", "payments.bankline"),
    *_may(
        "change", "ledger.entry", "dunning.case", "dunning.block", "payments.approval", "documents.printbatch"
    ),
    *_may("add", "ledger.closedmonth", "takeovers.oldplan", "takeovers.columnname"),
    *_may("add change", "takeovers.olditem", "contracts.party"),
    *_may("add", "ledger.adjustment"),
    *_may("change", "dunning.restoration"),
}
_MANAGEMENT = {
    *_SERVICE,
    *_BILLING,
    *_RECEIVABLES,
    *_may(
        "add change", "core.supplier", "core.gridoperator", "customers.meteringoperator", "accounting.client"
    ),
    *_may(
        "add change delete",
        "tariffs.tariff",
        "tariffs.terms",
        "tariffs.fee",
        "tariffs.bonus",
        "accounting.account",
        "documents.textblock",
    ),
    *_may("add", "campaigns.campaign", "workflows.erasure"),
    *_may("view add change", "auth.user", "api.token"),
    *_may("view", "auth.group"),
    *_may("change", "documents.letterwording"),
    *_may("delete", "documents.fileddocument"),
    "documents.send_series",
    "dunning.approve_disconnection",
    "takeovers.delete_load",
}


class Role(NamedTuple):
    """A group of permissions. Each role may also read everything but users and tokens."""

    about: str
    permissions: set[str]


ROLES = {
    "Nur lesen": Role("Alles ansehen, Listen exportieren, simulieren und Berichte erstellen", set()),
    "Kundenservice": Role(
        "Stammdaten, Zählerstände, Aufträge, Umzug, Kündigung, Bankverbindung, Kasse", _SERVICE
    ),
    "Abrechnung": Role("Stammdaten, Läufe, Freigabe von Rechnungen und Korrekturen, Preisentwürfe", _BILLING),
    "Forderungsmanagement": Role("Zahlungen, SEPA, Mahnfälle, Ausbuchung, Monatsabschluss", _RECEIVABLES),
    "Leitung": Role("Alles, auch Sperraufträge, Preisänderungen, Löschung und Benutzer", _MANAGEMENT),
}


def install_roles(apps: Any, using: str, **_: Any) -> None:
    try:
        groups, permissions = (
            apps.get_model("auth", name).objects.using(using) for name in ("Group", "Permission")
        )
    except LookupError:
        return
    # Apps that come later have not had their turn yet.
    for config in installed.get_app_configs():
        create_permissions(config, verbosity=0, using=using, apps=apps)
    ids = {
        f"{app}.{name}": pk
        for pk, app, name in permissions.values_list("pk", "content_type__app_label", "codename")
    }
    reading = permissions.filter(content_type__app_label__in=_READ_APPS, codename__startswith="view_")
    for name, role in ROLES.items():
        group, _created = groups.get_or_create(name=name)
        group.permissions.set(
            [*reading.values_list("pk", flat=True), *(ids[each] for each in role.permissions & ids.keys())]
        )
