"""What a lawful bill lacks is listed, and in production the bill waits for it."""

from io import StringIO

import pytest
from django.core.management import call_command

from tests.clerk import text
from tests.imports.takeover.old_system import SWITCH, TARIFFS, Switch
from tests.office import CASES
from zaehlwerk.tariffs.models import ComparisonGroup, FuelMix, TariffVersion


@pytest.fixture
def half_set_up(office):
    switch = Switch(office.folder)
    switch.load("supplier", TARIFFS)
    switch.take("contracts", [switch.running()])
    switch.read_year()
    FuelMix.objects.all().delete()
    ComparisonGroup.objects.all().delete()
    return switch


def deploy_check():
    output = StringIO()
    call_command("check", "--deploy", "--tag", "zaehlwerk", stdout=output, stderr=output)
    return output.getvalue()


def test_page_and_command_list_what_is_missing(half_set_up, clerk):
    for listing in (text(clerk.get("backoffice:readiness")), deploy_check()):
        assert "„Strom Flex“ mit Netzentgelt und Konzessionsabgabe" in listing
        assert "Ab dem 01.01.2020 fehlt: Netzentgelt, Konzessionsabgabe" in listing
        assert "Für 2024 fehlt der Unternehmensmix" in listing
        assert "keine Vergleichsgruppe" in listing
    assert "Strom Basis" not in deploy_check()


def test_a_contract_without_its_opening_state_is_named(office, clerk):
    office.load("contracts", [office.row("A")])

    assert "Es fehlt der Stand zu Beginn des Zeitraums bei 1 Vertrag: A." in deploy_check()


def test_in_production_the_bill_waits_until_all_is_supplied(half_set_up, clerk, settings):
    settings.PRODUCTION, version = True, TariffVersion.objects.get(tariff__code="flex")

    half_set_up.night(SWITCH, only="billing")
    [case] = half_set_up.account("A")["clarifications"]
    clerk.post("backoffice:price_component", version.pk, name="Netzentgelt", unit="ct/kWh", net="7,5")
    refused = text(
        clerk.post("backoffice:price_component", version.pk, name="Arbeitspreis", unit="ct/kWh", net="1")
    )
    added = """net = 120 },
      { name = "Netzentgelt", unit = "ct/kWh", net = 7.5, included = true },
      { name = "Konzessionsabgabe", unit = "ct/kWh", net = 1.32, included = true },"""
    half_set_up.load("supplier", TARIFFS.replace("net = 120 },", added, 1))
    half_set_up.load("supplier", CASES / "supplier.toml")
    half_set_up.night("2026-01-02", only="billing")

    assert case["reason"] == "missing_disclosure"
    for lack in (
        "Netzentgelt und Konzessionsabgabe",
        "Stromkennzeichnung für 2024",
        "Vergleichsgruppen für Strom",
    ):
        assert lack in case["text"]
    assert "nur mit einem neuen Preisstand" in refused
    assert (half_set_up.bill()["gross"], half_set_up.account("A")["clarifications"]) == ("1228.68", [])


def test_outside_production_the_bill_is_made(half_set_up):
    half_set_up.night(SWITCH, only="billing")

    assert half_set_up.bill()["gross"] == "1228.68"
