from io import BytesIO

import openpyxl
import pytest
from django.contrib import admin
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.urls import reverse

from tests.clerk import text
from tests.office import CASES
from zaehlwerk.backoffice.urls import urlpatterns
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.models import Customer, SupplyPoint
from zaehlwerk.metering.models import Reading, Register
from zaehlwerk.tariffs.models import Tariff, TariffVersion


def sheet(response):
    return list(openpyxl.load_workbook(BytesIO(response.getvalue())).active.iter_rows())


def test_an_empty_installation_says_what_to_do(db, clerk):
    steps = clerk.get("admin:index").context["steps"]
    assert not any(step.done for step in steps)
    assert [clerk.client.get(step.url, follow=True).status_code for step in steps] == [200] * len(steps)
    assert "Versorger hinzufügen" in text(clerk.get("admin:core_supplier_changelist"))


def test_no_page_opens_without_its_permission(office, client):
    client.force_login(User.objects.create_user("neu", is_staff=True))
    values = {"pk": 1, "kind": "readings", "token": "t"}
    routes = [
        reverse(f"backoffice:{each.name}", kwargs={name: values[name] for name in each.pattern.converters})
        for each in urlpatterns
    ]
    lists = [
        reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
        for model in admin.site._registry
    ]

    assert [url for url in routes + lists if client.get(url, follow=True).status_code != 403] == []


def test_the_start_page_shows_late_bills_and_missing_rates(office, clerk):
    office.contract("A", "2025-11-01", "2026-10-31")
    office.contract("B", "2025-12-01", "2026-11-30")

    with clerk.on("2026-12-13"):
        clerk.client.force_login(User.objects.get())
        page = text(clerk.get("admin:index"))
        late = clerk.get("admin:contracts_contract_changelist", stand="verspaetet").context["cl"].result_list

    assert "Rechnungsfrist überschritten 1" in page
    assert "Ab dem 01.01.2027 fehlen gesetzliche Sätze: KWKG-Umlage" in page
    assert [contract.number for contract in late] == ["A"]


def test_a_change_of_master_data_is_checked_and_keeps_who_made_it(office, clerk):
    point = office.contract("A").supply_point
    form = {"street": "Neuer Weg", "house_number": "2", "postcode": "09999", "city": "Musterstadt"}

    refused = clerk.post("admin:customers_supplypoint_change", point.pk, malo_id="41373559242", **form)
    clerk.post("admin:customers_supplypoint_change", point.pk, malo_id="41373559241", **form)

    assert "Die Prüfziffer der MaLo-ID stimmt nicht" in text(refused)
    latest = SupplyPoint.history.latest()
    assert (latest.malo_id, latest.history_user.username) == ("41373559241", "admin")


def test_prices_that_contracts_rely_on_cannot_change_and_new_ones_are_drafts(office, clerk):
    tariff = office.contract("A").tariff
    binding = tariff.versions.last()
    assert (
        clerk.client.post(reverse("admin:tariffs_tariffversion_change", args=[binding.pk])).status_code == 403
    )

    rows = {"prices-TOTAL_FORMS": 1, "prices-INITIAL_FORMS": 0, "prices-0-name": "Arbeitspreis"}
    rows |= {"prices-0-unit": "ct/kWh", "prices-0-net": "31,5"}
    clerk.post("admin:tariffs_tariffversion_add", tariff=tariff.pk, valid_from="01.06.2026", **rows)

    draft = TariffVersion.objects.get(valid_from="2026-06-01")
    assert (draft.is_draft, draft.prices.get().net) == (True, 31.5)


def test_a_clerk_enters_a_reading_and_changes_the_installment(office, clerk):
    office.contract("A", "2026-01-01", "2026-12-31", Abschlag=80)
    field = f"register_{Register.objects.get().pk}"

    assert "nur 6 Stellen" in clerk.act("A", "zaehlerstand", **{field: "1234567"})
    assert "ist erfasst" in clerk.act("A", "zaehlerstand", **{field: "1.234,5"})
    assert "95,00 € ab 15.03.2026" in clerk.act("A", "abschlag", amount="95")
    assert Reading.objects.latest("date").value == 1234.5


def test_held_bills_are_released_in_bulk(office, clerk):
    for number in "AB":
        office.contract(number, taken_over="2026-02-10", Jahresverbrauch=1000)
        office.read(number, "2025-12-31", 3500)
    office.night("2026-02-10")

    page = clerk.bulk(Clarification, "release_bills", Clarification.objects.all())

    assert "Erledigt: 2 von 2" in text(page)
    assert [len(account["invoices"]) for account in office.accounts().values()] == [1, 1]


def test_an_upload_is_previewed_before_it_is_stored(office, clerk):
    upload = SimpleUploadedFile(
        "verträge.csv", (CASES / "contracts.csv").read_text().encode("cp1252", "replace")
    )

    preview = clerk.post("backoffice:upload", kind="contracts", file=upload)
    assert "Lößnitzer Straße" in text(preview)
    assert not Contract.objects.exists()

    token = preview.context["preview"]["token"]
    assert "Verträge: 18 neu" in text(clerk.post("backoffice:upload", token=token))
    assert "gilt nicht mehr" in text(clerk.post("backoffice:upload", token=token))


def test_a_bad_upload_lists_its_rows(office, clerk):
    upload = SimpleUploadedFile("a.csv", "Zählernummer;Datum;Stand\nX;31.02.2025;1\n".encode())

    assert "Zeile 2, Spalte „Datum“" in text(clerk.post("backoffice:upload", kind="readings", file=upload))


def test_exports_keep_leading_zeros_and_run_no_formula(office, clerk):
    office.contract("007", Name="=HYPERLINK(1)")

    for response in (
        clerk.get("backoffice:export", "contracts"),
        clerk.bulk(Customer, "export", Customer.objects.all()),
    ):
        cells = {cell.value: cell.data_type for cell in sheet(response)[-1]}
        assert (cells["=HYPERLINK(1)"], cells["K-007"]) == ("s", "s")
    assert {"007", "09999"} <= {cell.value for cell in sheet(clerk.get("backoffice:export", "contracts"))[1]}


@pytest.mark.parametrize(("kind", "rows"), [("contracts", 18), ("readings", 43), ("calorific-values", 84)])
def test_an_export_loads_again_as_what_it_came_from(office, clerk, kind, rows):
    with transaction.atomic():
        office.load_cases()
        exported = clerk.get("backoffice:export", kind).getvalue()
        transaction.set_rollback(kind == "contracts")

    assert f": {rows} {'neu' if kind == 'contracts' else 'schon vorhanden'}." in office.load(kind, exported)


def test_a_tariff_with_contracts_keeps_its_kind(office, clerk):
    tariff = office.contract("A").tariff

    form = clerk.get("admin:tariffs_tariff_change", tariff.pk).context["adminform"].form

    assert not set(Tariff.FIXED_ONCE_IN_USE) & set(form.fields)
