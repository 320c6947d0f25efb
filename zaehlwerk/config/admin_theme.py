"""The look and the navigation of the clerks' pages."""

from typing import Any

from django.urls import reverse_lazy


def _page(title: str, icon: str, route: str, *permissions: str) -> dict[str, Any]:
    return {
        "title": title,
        "icon": icon,
        "link": reverse_lazy(route),
        "permission": lambda request: not permissions or any(map(request.user.has_perm, permissions)),
    }


def _list(title: str, icon: str, model: str) -> dict[str, Any]:
    app, name = model.split(".")
    return _page(title, icon, f"admin:{app}_{name}_changelist", f"{app}.view_{name}", f"{app}.change_{name}")


def _group(title: str, *items: dict[str, Any]) -> dict[str, Any]:
    return {"title": title, "collapsible": True, "items": list(items)}


_LOADERS = (
    "payments.add_bankline",
    "contracts.add_contract",
    "metering.add_reading",
    "ledger.add_entry",
    "core.change_supplier",
)
_NAVIGATION = [
    {
        "items": [
            _page("Start", "home", "admin:index"),
            _list("Verträge", "contract", "contracts.contract"),
            _list("Aufträge", "assignment", "contracts.order"),
            _list("Anliegen", "forum", "contracts.concern"),
            _list("Kündigungen online", "cancel", "selfservice.declaration"),
            _list("Klärfälle", "troubleshoot", "clarifications.clarification"),
            _page("Dateien laden", "upload_file", "backoffice:upload", *_LOADERS),
        ]
    },
    _group(
        "Kunden und Zähler",
        _list("Kunden", "group", "customers.customer"),
        _page("Zur Löschung fällig", "auto_delete", "backoffice:erasable", "workflows.add_erasure"),
        _list("Verbrauchsstellen", "home_pin", "customers.supplypoint"),
        _page("Leerstand", "door_open", "backoffice:vacancies", "customers.view_supplypoint"),
        _list("Zähler", "electric_meter", "metering.meter"),
        _list("Zählerstände", "pin", "metering.reading"),
        _list("Gemeldete Werte", "move_to_inbox", "metering.reportedvalue"),
        _list("Brennwerte", "local_fire_department", "metering.calorificvalue"),
    ),
    _group(
        "Abrechnung und Post",
        _list("Rechnungen", "receipt_long", "billing.bill"),
        _list("Korrekturen", "published_with_changes", "billing.correction"),
        _list("Abschlagspläne", "calendar_month", "billing.installmentplan"),
        _list("Nachtläufe", "bedtime", "workflows.run"),
        _list("Schreiben", "mail", "documents.document"),
        _list("Druckstapel", "print", "documents.printbatch"),
        _list("Textbausteine", "notes", "documents.textblock"),
        _page("Brieftexte", "edit_note", "backoffice:wordings", "documents.change_letterwording"),
    ),
    _group(
        "Zahlungsverkehr",
        _page("SEPA-Vorschläge", "approval", "backoffice:proposals", "payments.add_batch"),
        _list("Bestätigungen", "how_to_reg", "payments.approval"),
        _list("SEPA-Dateien", "send_money", "payments.batch"),
        _list("Zahlungsaufträge", "list_alt", "payments.instruction"),
        _list("Bankumsätze", "account_balance", "payments.bankline"),
        _list("SEPA-Mandate", "signature", "mandates.mandate"),
    ),
    _group(
        "Mahnwesen",
        _list("Mahnfälle", "notification_important", "dunning.case"),
        _page("Mahnlauf von morgen", "preview", "backoffice:dunning_preview", "dunning.view_case"),
        _list("Sperrhindernisse", "shield", "dunning.block"),
        _page("Tabelle fürs Inkasso", "download", "backoffice:agency_file", "dunning.change_case"),
    ),
    _group(
        "Buchhaltung",
        _list("Buchungen", "account_balance_wallet", "ledger.entry"),
        _page("Forderungen nach Alter", "hourglass_bottom", "backoffice:ageing", "ledger.view_entry"),
        _page("Berichte", "analytics", "backoffice:reports", "workflows.view_report"),
        _page("Monatsabschluss", "event_available", "backoffice:month", "ledger.view_closedmonth"),
        _list("Sachkonten", "table", "accounting.account"),
        _list("DATEV-Mandant", "id_card", "accounting.client"),
    ),
    _group(
        "Tarife",
        _list("Tarife", "sell", "tariffs.tariff"),
        _list("Preisstände", "euro", "tariffs.tariffversion"),
        _page("Preisrechner", "calculate", "backoffice:calculator", "tariffs.view_tariff"),
        _list("Tarifänderungen", "campaign", "campaigns.campaign"),
        _list("Bedingungen", "rule", "tariffs.terms"),
        _list("Gesetzliche Sätze", "gavel", "tariffs.statutoryrate"),
        _list("Stromkennzeichnung", "eco", "tariffs.fuelmix"),
        _list("Vergleichsgruppen", "bar_chart", "tariffs.comparisongroup"),
    ),
    _group(
        "Einrichtung",
        _page("Übernahme", "move_down", "backoffice:takeover", "takeovers.view_load"),
        _page("Bereit für den Betrieb?", "checklist", "backoffice:readiness", "core.view_supplier"),
        _list("Versorger", "domain", "core.supplier"),
        _list("Netzbetreiber", "hub", "core.gridoperator"),
        _list("Messstellenbetreiber", "speed", "customers.meteringoperator"),
        _list("Benutzer", "person", "auth.user"),
        _list("Rollen", "badge", "auth.group"),
        _list("API-Tokens", "key", "api.token"),
    ),
]
_TEAL = {
    "50": "#effafb", "100": "#d5f0f3", "200": "#aee1e8", "300": "#78c9d6", "400": "#3ba7ba", "500": "#1b8597",
    "600": "#0e6b7b", "700": "#0b5563", "800": "#0d4651", "900": "#0f3b44", "950": "#05252c",
}  # fmt: skip

UNFOLD = {
    "SITE_TITLE": "Zählwerk",
    "SITE_HEADER": "Zählwerk",
    "SITE_SYMBOL": "electric_meter",
    "SITE_FAVICONS": [{"rel": "icon", "type": "image/svg+xml", "href": "/static/portal-icon.svg"}],
    "COLORS": {"primary": _TEAL},
    "STYLES": ["/static/backoffice.css"],
    "SCRIPTS": ["/static/form_keys.js", "/static/job_bar.js"],
    "DASHBOARD_CALLBACK": "zaehlwerk.backoffice.start.page.context",
    "SIDEBAR": {"navigation": _NAVIGATION},
}
