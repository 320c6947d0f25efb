"""From which day new prices bind each contract."""

from decimal import Decimal

import pytest

from tests.clerk import text
from tests.desk import BY_EMAIL, last_bill, lines
from tests.office import on
from zaehlwerk.campaigns.models import Campaign
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.models import Tariff, TariffVersion
from zaehlwerk.workflows.campaigns.reminders import recalculations

PASSED_ON = {"passes_on_levies": "on"}


def bound(contract):
    return [(each.standing, str(each.starts_on)) for each in contract.bindings.order_by("pk")]


def test_the_effect_is_shown_and_each_customer_gets_a_letter_and_a_new_abschlag(desk):
    contract = desk.sign("strom-basis", **BY_EMAIL)
    draft = desk.draft("strom-basis", "2025-06-01", 2)
    with desk.at("2025-04-01") as clerk:
        # 2,500 kWh at 2 ct, with VAT
        assert "Unterschied59,50 €" in text(clerk.get("backoffice:publish_prices", draft.pk))
        clerk.post("backoffice:publish_prices", draft.pk, cause="Teurer Einkauf.", moves_installments="on")
        assert "0 von 1 Verträgen" in text(clerk.get("admin:campaigns_campaign_changelist"))
        desk.night("2025-04-01")
        assert "1 von 1 Verträgen" in text(clerk.get("admin:campaigns_campaign_changelist"))
        assert contract.number in text(clerk.get("admin:campaigns_binding_changelist"))
        assert "schon veröffentlicht" in text(clerk.post("backoffice:publish_prices", draft.pk, cause="x"))
        assert not clerk.get("admin:tariffs_tariffversion_change", draft.pk).context["has_change_permission"]

    letter = desk.said(contract, "price_change")
    for part in (
        "1.204,17 € im Jahr statt 1.144,67 €", "100,00 € statt 95,00 €", "Teurer Einkauf.", "33,20", "35,20",
        "Versorgeranteil", "zum Ablauf des 31.05.2025 kündigen",
    ):  # fmt: skip
        assert part in letter
    assert contract.documents.get(kind="price_change").channel == "post"
    desk.night("2025-06-15", only="installments")
    assert [each.total.amount for each in contract.entries.order_by("due_date")][-2:] == [95, 100]


@pytest.mark.parametrize(
    ("tariff", "today", "valid_from", "earliest"),
    [
        ("strom-basis", "2025-04-20", "2025-06-01", "01.07.2025"),
        ("strom-basis", "2025-04-01", "2025-06-15", "01.07.2025"),
        # Six weeks from the letter's arrival on 7 April
        ("strom-waerme", "2025-04-01", "2025-05-19", "20.05.2025"),
        ("strom-ersatz", "2025-04-02", "2025-04-10", "15.04.2025"),
        ("strom-ersatz", "2025-04-16", "2025-04-15", "01.05.2025"),
    ],
)
def test_an_unlawful_day_is_refused(desk, tariff, today, valid_from, earliest):
    assert f"Der nächste zulässige Tag ist der {earliest}" in desk.publish(today, tariff, valid_from)
    assert not Campaign.objects.exists()


def test_a_letter_that_goes_out_late_binds_only_from_a_later_day(desk):
    contract = desk.sign("strom-basis")
    desk.publish("2025-04-15", "strom-basis", "2025-06-01")
    desk.night("2025-04-15", only="contracts")
    desk.night("2025-04-22")
    desk.night("2025-04-23")
    assert bound(contract) == [("binding", "2025-07-01")]
    assert "ersetzt unseres vom 15.04.2025" in desk.said(contract, "price_change")

    for day, value in (("2025-06-30", 1000), ("2026-01-31", 2000)):
        desk.shows(contract, day, value)
    desk.night("2026-02-02", only="billing")
    assert lines(last_bill(contract), "Arbeitspreis") == [332, 352]


def test_a_letter_that_never_went_out_binds_nobody(desk):
    contract = desk.sign("strom-basis")
    desk.publish("2025-04-15", "strom-basis", "2025-06-01")
    desk.night("2025-04-15", only="contracts")
    desk.shows(contract, "2026-01-31", 2000)
    desk.night("2026-02-02", only="billing")
    assert sum(lines(last_bill(contract), "Arbeitspreis")) == 664


def test_a_guarantee_defers_the_change_unless_supply_starts_over_six_months_ahead(desk):
    running, ahead = desk.sign("gas-online"), desk.sign("gas-online", start="2025-08-01")
    desk.publish("2025-04-01", "gas-online", "2025-06-01")
    newcomer = desk.sign("gas-online", "2025-04-01", "2025-06-01")
    desk.night("2025-04-01")

    assert (bound(running), bound(ahead)) == ([("binding", "2026-02-01")], [("binding", "2025-06-01")])
    assert running.documents.get(kind="price_change").channel == "email"
    assert bound(newcomer) == []
    assert "11,40" in desk.said(newcomer, "confirmation")


def test_leaving_because_of_the_change_keeps_it_out(desk):
    leaving, late, gone = (desk.sign("strom-natur") for _ in range(3))
    desk.act("2025-03-03", gone, "umzug", last_day="2025-05-31", reach="none")
    desk.publish("2025-04-01", "strom-natur", "2025-06-01")
    desk.night("2025-04-01")

    assert "endet am 31.05.2025" in desk.act("2025-05-31", leaving, "kuendigung", reason="change")
    page = desk.act("2025-06-01", late, "kuendigung", reason="change")
    assert "gilt schon seit dem 01.06.2025. Ordentlich kündbar ist der Vertrag zum 31.01.2026" in page
    assert (bound(leaving), bound(gone)) == ([("void", "2025-06-01")], [])


def test_proof_of_a_new_contract_within_a_month_keeps_the_old_prices(desk):
    contract = desk.sign("strom-basis")
    desk.publish("2025-04-01", "strom-basis", "2025-06-01")
    desk.night("2025-04-01")
    assert "setzt eine Kündigung" in desk.act("2025-05-20", contract, "wechselnachweis")
    desk.act("2025-05-26", contract, "kuendigung", reason="ordinary", wished_end="2025-06-30")

    assert "bis zum 26.06.2025 möglich" in desk.act("2025-06-27", contract, "wechselnachweis")
    desk.act("2025-06-27", contract, "wechselnachweis", received_on="2025-06-26")
    desk.shows(contract, "2025-06-30", 1000)
    desk.night("2025-07-01")
    assert sum(lines(last_bill(contract), "Arbeitspreis")) == 332


def test_lower_levies_are_passed_on_without_notice_even_under_a_guarantee(desk):
    """The Gasspeicherumlage falls from 0.299 to 0.289 ct on 1 July 2025."""
    contract = desk.sign("gas-online")
    assert "keine unveränderte Weitergabe" in desk.publish(
        "2025-06-30", "gas-online", "2025-07-01", "-0.1", **PASSED_ON
    )
    TariffVersion.objects.filter(is_draft=True).delete()
    desk.publish("2025-06-30", "gas-online", "2025-07-01", "-0.01", **PASSED_ON)
    desk.night("2025-06-30")

    assert bound(contract) == [("binding", "2025-07-01")]
    assert not contract.documents.filter(kind="price_change").exists()
    assert "keine Änderung angekündigt" in desk.act("2025-06-30", contract, "kuendigung", reason="change")


def test_ersatzversorgung_changes_on_the_first_and_fifteenth_without_a_letter(desk):
    contract = desk.sign("strom-ersatz", "2025-07-10", "2025-07-01", kind="substitute")
    desk.publish("2025-07-15", "strom-ersatz", "2025-07-15")
    desk.publish("2025-07-31", "strom-ersatz", "2025-08-01")
    for day, value in (("2025-07-14", 100), ("2025-07-31", 200), ("2025-09-30", 300)):
        desk.shows(contract, day, value)
    desk.night("2025-10-01")

    assert lines(last_bill(contract), "Arbeitspreis") == [
        Decimal(each) for each in ("36.90", "38.90", "40.90")
    ]
    assert not contract.documents.filter(kind="price_change").exists()


@pytest.mark.parametrize("announced", [True, False])
def test_rising_levies_on_top_are_announced_by_default(desk, announced):
    Tariff.objects.update(announce_levies=announced)
    contract = desk.sign("strom-natur")
    for day in ("2025-11-07", "2025-11-10"):
        desk.night(day)

    assert bound(contract) == [("binding", "2026-01-01")] * announced
    assert not announced or "netto 29,896 ct statt 29,601 ct" in desk.said(contract, "price_change")


def test_a_fall_of_the_state_set_charges_and_a_yearly_review_are_pointed_out(desk):
    def notes(day):
        return {tariff.code: note for tariff, note in recalculations(load_rates(), on(day))}

    # From 9.461 ct in 2019 to 4.701 ct
    assert "um 4,76" in notes("2025-04-01")["strom-basis"]
    assert "seit dem 01.01.2019 nicht geprüft" in notes("2025-04-01")["strom-waerme"]
    Tariff.objects.update(reviewed_on=on("2025-03-01"))
    assert not {"strom-basis", "strom-waerme"} & notes("2025-04-01").keys()


def test_a_tariffs_first_prices_are_no_draft_even_if_it_has_contracts(desk):
    tariff = desk.sign("strom-basis").tariff
    price = {"prices-TOTAL_FORMS": 1, "prices-INITIAL_FORMS": 0, "prices-0-name": "Arbeitspreis"}
    price |= {"prices-0-unit": "ct/kWh", "prices-0-net": "30"}
    toml = '[tariffs.strom-basis]\nname = "B"\ncommodity = "electricity"\nsupply = "basic"\nterms = "strom"\n'
    toml += "[[tariffs.strom-basis.versions]]\n"
    toml += 'prices = [{ name = "A", unit = "ct/kWh", net = 30 }]\nvalid_from = '

    for add in (
        lambda day: desk.post(
            "2025-01-07", "admin:tariffs_tariffversion_add", tariff=tariff.pk, valid_from=day, **price
        ),
        lambda day: desk.load("supplier", toml + day),
    ):
        tariff.versions.all().delete()
        add("2025-01-01")
        add("2025-06-01")
        assert [each.is_draft for each in tariff.versions.all()] == [False, True]
