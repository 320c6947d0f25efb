"""Orders, the Widerruf, and supply without an order."""

import pytest

from tests.clerk import text
from tests.desk import BY_EMAIL, last_bill
from tests.office import IBAN, on
from zaehlwerk.contracts.models import Contract
from zaehlwerk.documents.models import Document
from zaehlwerk.tariffs.models import Tariff

AT_ONCE = {"early_start": "on"}
SUBSTITUTE = {"kind": "substitute", "day": "2025-07-10", "start": "2025-07-01"}


def same_home(contract):
    point = contract.supply_point
    return {"malo_id": point.malo_id, "meter_number": point.meters.get().number, "reading": None}


def test_receipt_is_no_acceptance_and_a_declined_order_stays_declined(desk):
    order = desk.order("2025-01-06", "strom-natur")
    assert "Bitte den Grund der Ablehnung" in desk.accept("2025-01-07", order, wish="decline")
    assert "ist abgelehnt" in desk.accept("2025-01-07", order, wish="decline", reason="Kein Netzzugang.")
    assert "schon entschieden" in desk.accept("2025-01-08", order)
    desk.night("2025-01-08", only="documents")

    sent = Document.objects.filter(sent_on=on("2025-01-08")).order_by("pk")
    assert [each.kind for each in sent] == ["order_receipt", "order_declined"]
    assert not Contract.objects.exists()


def test_the_confirmation_holds_what_the_law_asks_for(desk):
    billing = {"billing_street": "Postweg", "billing_postcode": "01067", "billing_city": "Dresden"}
    contract = desk.sign(
        "strom-basis", iban=IBAN, holder="Otto Zahler",
        wished_installment="97", advertising_post="on", **BY_EMAIL, **billing,
    )  # fmt: skip

    letter = desk.said(contract, "confirmation")
    for part in (
        "Postweg", "Lindenweg 1", contract.supply_point.malo_id, "Auental Netz GmbH", "Amtsgericht Auental",
        "39,51", "Stromsteuer", "Konzessionsabgabe", "Versorgeranteil", "97,00 €, erstmals am 15.02.2025",
        "Schlichtungsstelle", "Bundesnetzagentur", "Abwendungsvereinbarung", "bis zum 24.01.2025 widerrufen",
        "Muster-Widerrufsformular",
    ):  # fmt: skip
        assert part in letter
    assert contract.mandates.get().holder == "Otto Zahler"
    assert {each.purpose for each in contract.customer.consents.all()} == {
        "email_delivery",
        "advertising_post",
    }


@pytest.mark.parametrize(
    ("tariff", "start", "fields", "message"),
    [
        # The confirmation arrives on Friday 6 March, so the Widerruf runs until the 20th.
        ("strom-basis", "2026-03-20", {}, "frühestens am 21.03.2026 beginnen. In der Widerrufsfrist"),
        ("strom-basis", "2026-03-03", AT_ONCE, "frühestens am 04.03.2026 beginnen. Früher kann der Netz"),
        ("gas-basis", "2026-01-18", AT_ONCE, "frühestens am 19.01.2026"),
        ("gas-basis", "2026-03-16", {"kind": "switch", **AT_ONCE}, "frühestens am 17.03.2026"),
        ("strom-basis", "2025-03-01", {"kind": "use"}, "frühestens am 02.03.2025"),
        ("gas-online", "2028-03-03", {}, "spätestens am 02.03.2028"),
        ("gas-online", "", {"expected_kwh": 1_500_001}, "gilt bis 1.500.000 kWh"),
        ("gas-basis", "", {"capacity_kw": "501"}, "gilt bis 500 kW"),
        ("strom-waerme", "", {"expected_kwh": 100_001}, "gilt bis 100.000 kWh"),
        ("gas-online", "", {"email_delivery": None}, "nur mit Post per E-Mail"),
        ("strom-basis", "", {"low_voltage": None}, "nur in Niederspannung"),
        ("strom-basis", "", {"malo_id": None}, "Bitte die MaLo-ID"),
        ("strom-basis", "", {"meter_kind": "iMSys", "expected_kwh": 100_001}, "100.001 kWh"),
    ],
)
def test_an_order_is_refused(desk, tariff, start, fields, message):
    assert message in desk.accept("2026-03-02", desk.order("2026-03-02", tariff, start, **fields))
    assert not Contract.objects.exists()


def test_the_next_possible_day_needs_no_wish_but_the_credit_check(desk):
    order = desk.order("2026-03-02", "gas-online", gas_use="cooking")
    assert "Bonität prüfen" in desk.accept("2026-03-02", order, credit_checked="")
    desk.accept("2026-03-02", order)

    contract = Contract.objects.get()
    assert (contract.supply_start, contract.weighting) == (on("2026-03-21"), "linear")


def test_heating_without_interruptible_supply_is_grundversorgung(desk):
    contract = desk.sign("strom-waerme", interruptible=None)
    assert contract.tariff.code == "strom-basis"
    assert "setzt eine unterbrechbare Versorgung voraus" in desk.said(contract, "confirmation")


def test_contracts_never_overlap_and_debts_bar_only_the_debtor(desk):
    first = desk.sign("strom-basis", wished_installment="90")
    desk.night("2025-01-06", only="documents")
    desk.night("2025-03-03", only="installments")
    order = desk.order("2025-03-03", "strom-basis", "2025-03-31", name="Nachmieter", **same_home(first))
    assert f"läuft der Vertrag {first}. Bitte dort zuerst" in desk.accept("2025-03-03", order)

    desk.act("2025-03-03", first, "kuendigung", reason="ordinary", wished_end="2025-03-31")
    assert "frühestens am 01.04.2025 beginnen. Bis dahin läuft dort" in desk.accept("2025-03-03", order)
    assert "ist angenommen" in desk.accept("2025-03-03", order, start="2025-04-01")
    assert "schon ein anderer Vertrag" in desk.act("2025-03-04", first, "kuendigung-ruecknahme")

    heating = desk.order("2025-03-03", "strom-waerme", customer=first.customer_id)
    assert "überfällig sind 90,00 €" in desk.accept("2025-03-03", heating)


def test_a_widerruf_before_the_start_leaves_nothing(desk):
    contract = desk.sign("gas-online", iban=IBAN)
    desk.night("2025-01-06")
    desk.pay(contract.number, "2025-01-10", 50)

    assert "ist widerrufen" in desk.act("2025-01-24", contract, "widerruf")
    desk.night("2025-01-24")
    assert "Die Lieferung beginnt nicht" in desk.said(contract, "termination")
    assert contract.entries.get().refund_by == on("2025-02-07")
    desk.night("2025-04-15")

    assert (desk.balance(contract), contract.bills.count()) == (-50, 0)
    assert desk.sign("gas-basis", "2025-01-27", "2025-02-01", **AT_ONCE, **same_home(contract))
    desk.audit()


def test_a_widerruf_after_the_start_costs_the_energy_used_and_the_bonuses(desk):
    contract = desk.sign("gas-online", "2025-07-07", "2025-07-08", iban=IBAN, **AT_ONCE)
    desk.night("2025-07-07")
    desk.pay(contract.number, "2025-07-10", 100)
    desk.act("2025-07-17", contract, "widerruf")
    desk.shows(contract, "2025-07-17", 10)
    desk.night("2025-07-21")
    desk.night("2025-09-10")

    # 100 kWh at 9.4 ct and ten days of 149 € are 13.48 € net.
    assert str(desk.balance(contract)) == "-83.96"
    assert contract.entries.get(open__lt=0).refund_by == on("2025-07-31")
    desk.audit()


def test_a_late_widerruf_names_the_ordinary_end_unless_the_instruction_was_late_too(desk):
    contract = desk.sign("strom-natur")
    desk.night("2025-01-06", only="documents")
    page = desk.act("2025-01-27", contract, "widerruf", sent_on="2025-01-25")
    assert "endete am 24.01.2025. Ordentlich kündbar ist er zum 31.01.2026" in page

    late = desk.sign("strom-natur")
    desk.night("2025-01-13", only="documents")
    assert "ist widerrufen" in desk.act("2025-02-03", late, "widerruf", sent_on="2025-01-31")


@pytest.mark.parametrize("fields", [{"salutation": "Firma", "first_name": None}, {"at_a_distance": None}])
def test_firms_and_callers_at_the_counter_have_no_widerruf(desk, fields):
    contract = desk.sign("strom-natur", **fields)
    assert "kein Widerrufsrecht" in desk.act("2025-01-07", contract, "widerruf")
    assert "Widerrufsbelehrung" not in desk.said(contract, "confirmation")


def test_ersatzversorgung_runs_into_grundversorgung_after_three_months(desk):
    contract = desk.sign("strom-ersatz", **SUBSTITUTE)
    assert "endet spätestens am 30.09.2025" in desk.said(contract, "confirmation")
    desk.shows(contract, "2025-09-30", 500)
    desk.night("2025-10-01")
    desk.night("2025-10-02")

    _, basic = contract.customer.contracts.order_by("pk")
    assert (basic.tariff.code, basic.supply_start) == ("strom-basis", on("2025-10-01"))
    assert "ohne Unterbrechung in der Grundversorgung" in desk.said(contract, "substitute_end")
    # 500 kWh at 36.9 ct and 92 days of 132 €
    assert str(last_bill(contract).net.amount) == "217.77"
    desk.audit()


def test_a_large_firm_gets_no_grundversorgung(desk):
    contract = desk.sign("strom-ersatz", salutation="Firma", expected_kwh=10_001, **SUBSTITUTE)
    desk.night("2025-10-01", only="contracts")
    assert "brauchen Sie jetzt einen Liefervertrag" in desk.said(contract, "substitute_end")
    assert Contract.objects.count() == 1


@pytest.mark.parametrize(
    ("start", "ends"),
    [("2025-09-01", ["2025-08-31", "None"]), ("2025-11-01", ["2025-09-30", "2025-10-31", "None"])],
)
def test_an_order_ends_the_ersatzversorgung_and_a_gap_is_grundversorgung(desk, start, ends):
    contract = desk.sign("strom-ersatz", **SUBSTITUTE)
    desk.sign("strom-natur", "2025-08-01", start, customer=contract.customer_id, **same_home(contract))
    desk.night("2025-10-01", only="contracts")
    assert [str(each.supply_end) for each in Contract.objects.order_by("supply_start")] == ends


def test_the_order_pages_and_the_overridden_settings_show(desk):
    order = desk.order("2026-03-02", "strom-waerme", interruptible=None)
    with desk.at("2026-03-02") as clerk:
        assert "Erika Beispiel" in text(clerk.get("admin:contracts_order_changelist", stand="offen"))
        page = text(clerk.get("backoffice:order", order.pk))
        settings = text(clerk.get("admin:tariffs_tariff_change", Tariff.objects.get(code="gas-online").pk))
    assert "21.03.2026" in page
    assert "in der Grundversorgung zustande" in page
    assert "verlängern sich nur unbefristet" in settings


def test_a_power_of_attorney_gives_a_clerk_the_task_of_giving_notice(desk):
    contract = desk.sign("strom-natur", previous_supplier="Fernstrom AG", power_of_attorney="on")

    assert contract.concerns.get().text == "Mit Vollmacht bei Fernstrom AG zum 31.01.2025 kündigen."
    assert "/widerrufen/ ausüben" in desk.letter(contract.number, "confirmation")


def test_a_wished_installment_stays_within_the_corridor_and_the_clerk_sees_it(desk):
    """2,500 kWh cost 1,136 EUR, or 95 EUR a month, and the corridor reaches a tenth below that."""
    order = desk.order("2025-01-06", "strom-basis", "2025-02-01", wished_installment="1")
    with desk.at("2025-01-06") as clerk:
        page = text(clerk.get("backoffice:order", order.pk))
    desk.accept("2025-01-06", order)

    contract = Contract.objects.get()
    assert "Der gewünschte Abschlag von 1,00 € passt nicht" in page
    assert "Der Vertrag beginnt deshalb mit 86,00 €" in page
    assert desk.account(contract.number)["installment"] == "86.00"
    assert "Gewünscht hatten Sie 1,00 €" in desk.said(contract, "confirmation")
