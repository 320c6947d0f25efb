"""No admin form writes what a process owns."""

import pytest
from django.contrib import admin
from django.contrib.auth.models import User
from django.test import RequestFactory

from tests.clerk import text
from tests.office import on
from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.models import Consent
from zaehlwerk.metering.models import Meter
from zaehlwerk.tariffs.models import Tariff

# What a clerk may change without a reason, once bills and contracts rest on the row. Whoever adds a field to
# a form has to decide here.
FREE = {
    "contracts.contract": """weighting expected_kwh prior_year_kwh low_rate_percent read_by_supplier
        informed_quarterly""",
    "customers.customer": """salutation first_name name register_entry email phone vat_id leitweg_id addition
        street house_number postcode city country born_on former_names""",
    "customers.supplypoint": """melo_id grid_operator metering_operator street house_number postcode city
        state flat owner""",
    "metering.meter": "",
    "metering.register": "obis",
    "tariffs.tariff": " ".join(["name reviewed_on", *Tariff.GROUPS["Grenzen"]]),
    # The model itself refuses what would burden a customer.
    "tariffs.terms": "day_basis default_interest",
    "tariffs.tariffversion": "",
}
# No process owns anything here, or the nightly run follows each change with a proposed correction.
MASTER_DATA = (
    "core.supplier", "core.gridoperator", "customers.meteringoperator", "metering.reading",
    "metering.calorificvalue", "metering.statenumber", "tariffs.statutoryrate", "tariffs.comparisongroup",
    "tariffs.fuelmix", "contracts.order", "accounting.account", "accounting.client", "auth.user",
    "auth.group", "api.token", "documents.textblock",
)  # fmt: skip


@pytest.fixture
def billed(office):
    contract = office.contract("A", **{"E-Mail": "erika@post.example", "Versand": "E-Mail"})
    office.read("A", "2025-12-31", 3500)
    office.night("2026-01-02", only="billing")
    return contract


def test_every_field_of_every_form_is_free_fixed_or_needs_a_reason(billed, admin_user):
    request = RequestFactory().get("/")
    request.user = admin_user
    meter, tariff = Meter.objects.get(), billed.tariff
    rows = (
        billed, billed.customer, billed.supply_point, meter, meter.registers.get(), tariff, tariff.terms,
        tariff.versions.first(),
    )  # fmt: skip
    in_use, free = {type(row): row for row in rows}, {}
    for model, model_admin in admin.site._registry.items():
        label = model._meta.label_lower
        if label not in MASTER_DATA and model_admin.has_change_permission(request):
            form = model_admin.get_form(request, in_use[model], change=True)
            free[label] = {*form.base_fields} - {
                *getattr(form, "needs_reason", ()),
                "correction_reason",
                "confirmed",
            }

    assert free == {label: set(names.split()) for label, names in FREE.items()}


def edit(clerk, row, **values):
    route = f"admin:{row._meta.app_label}_{row._meta.model_name}_change"
    page = clerk.get(route, row.pk).context
    forms = [page["adminform"].form]
    for inline in page["inline_admin_formsets"]:
        forms += [inline.formset.management_form, *inline.formset]
    shown = {
        each.html_name: each.value() for form in forms for each in form if each.value() not in (None, False)
    }
    return text(clerk.post(route, row.pk, **shown | values))


def test_the_contracts_form_ignores_an_end_of_supply_and_links_the_jobs(billed, clerk):
    page = text(clerk.get("admin:contracts_contract_change", billed.pk))
    edit(clerk, billed, supply_end="31.01.2026", expected_kwh="3.000")

    assert Contract.objects.values_list("supply_end", "expected_kwh").get() == (None, 3000)
    assert "Kündigung · Umzug · Tarifwechsel · Turnus ändern · Vertragsdaten berichtigen" in page


def test_a_billed_meter_changes_only_with_a_reason_that_its_history_keeps(billed, clerk):
    meter = Meter.objects.get()

    assert "Sie ändern: Wandlerfaktor" in edit(clerk, meter, factor="10")
    page = edit(clerk, meter, factor="10", correction_reason="Laut Typenschild")
    assert "erfolgreich geändert" in page

    change = meter.history.latest("history_id")
    assert (change.factor, change.history_change_reason, change.history_user) == (
        10,
        "Laut Typenschild",
        User.objects.get(),
    )


def test_a_consent_can_be_revoked_but_not_backdated(billed, clerk):
    edit(clerk, billed.customer, **{"consents-0-given_on": "1.1.20", "consents-0-revoked_on": "10.2.26"})

    assert Consent.objects.values_list("given_on", "revoked_on").get() == (on("2025-01-01"), on("2026-02-10"))


def test_a_corrected_start_is_logged_and_told_and_keeps_what_the_old_system_received(office, clerk):
    office.contract("A", "2025-01-02", "2025-12-31", "2025-12-31", **{"Gezahlte Abschläge": 1100})

    assert "Dieses Feld ist zwingend" in clerk.act("A", "berichtigung", supply_start="1.1.25")
    page = clerk.act("A", "berichtigung", supply_start="1.1.25", reason="Tippfehler im Altsystem")
    office.read("A", "2025-01-01", 1000, Art="Einzug")
    office.read("A", "2025-12-31", 3500)
    office.night("2026-02-10")

    assert "Lieferbeginn: 01.01.2025 statt 02.01.2025. Grund: Tippfehler im Altsystem" in page
    assert "Lieferbeginn: 01.01.2025 statt 02.01.2025" in office.letter("A", "message")
    assert office.account("A")["invoices"][0]["paid"] == "1100.00"
    office.audit()


def test_a_correction_cannot_reach_into_billed_days(billed, clerk):
    def correct(**values):
        return clerk.act("A", "berichtigung", reason="Irrtum", **values)

    assert "steht schon auf einer Rechnung" in correct(supply_start="2025-02-01")
    assert "bis zum 31.12.2025 abgerechnet" in correct(supply_end="2025-08-10")
    assert "Lieferende: 31.01.2026 statt ohne Datum" in correct(supply_end="2026-01-31")


def test_a_clerk_changes_the_interval_with_a_letter(office, billed, clerk):
    assert "Die nächste Abrechnung ist zum 31.03.2026" in clerk.act("A", "turnus", months=3)
    assert "vierteljährlich" in office.letter("A", "message")
