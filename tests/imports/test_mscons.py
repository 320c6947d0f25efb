import json
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from tests.clerk import text
from tests.data_migrations import migrate_data
from tests.metering.edifact import (
    MELO,
    blocks_in,
    calorific_value,
    interchange,
    message,
    position,
    state_number,
    storno,
)
from tests.office import Office, on
from tests.scenarios.test_cases import dump
from zaehlwerk.billing.models import CorrectionItem
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.models import SupplyPoint
from zaehlwerk.metering.models import CalorificValue, Meter, MeterMessage, Reading, Register, ReportedValue

CORRECTED = "STS+Z34++Z76"
LATER = {"number": "M2", "written": "202601051000"}
GAS_READING = position(1100, obis="7-0:3.0.0", at="202601010500?+00:303")


@pytest.fixture
def site(office):
    office.contract("A", **{"MeLo-ID": MELO})
    return office


@pytest.fixture
def gas_site(office):
    office.contract("A", Tarif="gas-basis", Jahresverbrauch=1000, Gewichtung="linear", **{"MeLo-ID": MELO})
    return office


def send(office, *messages, day="2026-01-06"):
    return office.load("mscons", interchange(*messages), day)


def readings():
    rows = Reading.objects.exclude(date=on("2025-01-01")).order_by("register", "date")
    return [(each.register.name, each.value, each.kind) for each in rows]


def reasons(office):
    return [each["reason"] for each in office.account("A")["clarifications"]]


def proposals():
    return list(CorrectionItem.objects.filter(state="tried").values_list("old_kwh", "new_kwh"))


def test_the_example_of_the_manual_is_shown_without_a_database(tmp_path):
    example = blocks_in("mscons.md")
    assert Office(tmp_path).preview("mscons", example["edifact"]) == [json.loads(example["json"])]


def test_the_example_of_the_manual_is_billed_and_loads_only_once(office):
    office.contract("A", Zählernummer="Z-A")
    example = blocks_in("mscons.md")["edifact"]
    assert office.load("mscons", example) == "Messwerte (MSCONS): 1 übernommen.\n"
    office.night("2026-02-10")
    assert office.account("A")["invoices"][0]["kwh"] == 2500
    before = dump()

    assert "1 schon vorhanden" in office.load("mscons", example)
    assert dump() == before


def test_two_registers_with_their_total_and_feed_in(office):
    office.contract("A", Zählwerke="HT+NT")
    codes = {"1-1:1.8.0": 7000, "1-1:1.8.1": 3000, "1-1:1.8.2": 4000, "1-1:2.8.0": 50}
    result = send(office, message(*(position(value, obis=code) for code, value in codes.items())))

    assert "2 übernommen, 2 nicht abrechnungsrelevant" in result
    assert readings() == [("HT", 3000, "operator"), ("NT", 4000, "operator")]


def test_a_register_may_have_a_code_of_its_own(site):
    send(site, message(position(3500, obis="1-0:1.8.1")))
    assert reasons(site) == ["unknown_meter"]

    Register.objects.update(obis="1.8.1")
    site.night("2026-01-07", only="contracts")
    assert (readings(), reasons(site)) == ([("ET", 3500, "operator")], [])


def test_without_a_meter_number_the_messlokation_finds_the_meter(site):
    send(site, message(position(3500), meter=""))
    assert readings() == [("ET", 3500, "operator")]


def test_a_provisional_value_is_not_billed(site):
    send(site, message(position(3500, quality="Z18")))
    assert (readings(), reasons(site)) == ([], [])


def test_a_substitute_value_is_billed_as_one_and_gives_way_to_a_true_one(site):
    send(site, message(position(3500, quality="67")))
    site.night("2026-01-06")
    assert "Ein Zählerstand ist geschätzt" in site.letter("A", "invoice")
    assert "3.500 Ersatzwert" in site.letter("A", "invoice")

    send(site, message(position(3300), **LATER))
    site.night("2026-01-07")
    assert (readings(), proposals()) == ([("ET", 3300, "operator")], [(2500, 2300)])


@pytest.mark.parametrize(
    "files",
    [
        [[message(position(3400, CORRECTED), **LATER)]],
        [[storno("M1"), message(position(3400), **LATER)]],
        [[storno("M1")], [message(position(3400), **LATER)]],
        [[message(position(3400), **LATER)], [storno("M1")]],
    ],
)
def test_a_corrected_value_proposes_a_corrected_bill(site, files):
    send(site, message(position(3500)))
    site.night("2026-01-06")
    for messages in files:
        send(site, *messages)
    site.night("2026-01-07")

    assert (readings(), proposals(), reasons(site)) == ([("ET", 3400, "operator")], [(2500, 2400)], [])


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
@pytest.mark.parametrize("one_file", [True, False])
def test_the_order_of_loading_does_not_decide(site, order, one_file):
    both = [message(position(3500)), message(position(3400, CORRECTED), **LATER)]
    for messages in [[both[n] for n in order]] if one_file else [[both[n]] for n in order]:
        send(site, *messages)
    assert (readings(), reasons(site)) == ([("ET", 3400, "operator")], [])

    send(site, storno("M2"))
    assert readings() == [("ET", 3500, "operator")]


def test_a_storno_waits_for_its_message_and_binds_only_its_sender(site):
    assert "1 zu klären" in send(site, storno("M1"))
    send(site, message(position(3500)))
    assert (readings(), ReportedValue.objects.waiting().count()) == ([], 0)

    send(site, message(position(3400), **LATER), storno("M2", sender="9900000000027"))
    assert readings() == [("ET", 3400, "operator")]


def test_an_unknown_meter_at_a_known_place_is_a_klaerfall_until_the_exchange_is_entered(site):
    summer = "202506302200?+00:303"
    send(site, message(position(2000, at=summer)), message(position(5, at=summer), meter="NEU", **LATER))
    [case] = Clarification.objects.open()
    assert case.reason == "unknown_meter"
    assert "Zähler NEU ist an der Verbrauchsstelle" in case.text
    assert "Wechsel" in case.remedy

    Meter.objects.update(removed_on=on("2025-06-30"))
    meter = Meter.objects.create(
        number="NEU", supply_point=SupplyPoint.objects.get(), installed_on=on("2025-06-30")
    )
    meter.registers.create(name="ET")
    site.night("2026-01-07", only="contracts")
    assert (readings()[-1], reasons(site)) == (("ET", 5, "installation"), [])


def test_a_meter_that_nobody_knows_waits_on_the_start_page_for_its_contract(office, clerk):
    assert "1 zu klären" in send(office, message(position(3500)))
    work_lists = {
        work_list.label: count
        for work_list, count in clerk.get("admin:index").context["work_lists"]["Zu erledigen"]
    }
    assert work_lists["Gemeldete Werte zu klären"] == 1
    assert "Nicht in den Stammdaten: Zähler Z-A" in text(clerk.get("admin:metering_reportedvalue_changelist"))

    office.contract("A")
    office.night("2026-01-07")
    assert office.account("A")["invoices"][0]["kwh"] == 2500


@pytest.mark.parametrize(
    ("sent", "reason", "words"),
    [
        (message(position(3500), location=MELO[:-1] + "2"), "unknown_meter", "nicht zum Meldepunkt"),
        (message(GAS_READING), "unknown_meter", "gilt für Gas"),
        (message(position(1234567)), "implausible_value", "nur 6 Stellen"),
        (message(position(-1)), "implausible_value", "größer oder gleich 0"),
        (message(position(3500, at="20270101:102")), "implausible_value", "Zukunft"),
        (message(position(3500), position(3600)), "conflicting_value", "3.600 (dieselbe Nachricht)"),
    ],
)
def test_a_value_that_does_not_fit_is_a_klaerfall(site, sent, reason, words):
    send(site, sent)
    [case] = site.account("A")["clarifications"]
    assert (case["reason"], readings()) == (reason, [])
    assert words in case["text"]


def test_a_customers_reading_without_decimals_is_no_conflict(site):
    site.read("A", "2025-12-31", 3500, Art="Kunde")
    assert "1 schon vorhanden" in send(site, message(position("3500.4")))


@pytest.mark.parametrize(
    ("action", "left"), [("overrule", (3600, "operator")), ("discard", (3500, "customer"))]
)
def test_a_clerk_decides_a_conflict(site, clerk, action, left):
    site.read("A", "2025-12-31", 3500, Art="Kunde")
    send(site, message(position(3600, CORRECTED)))
    assert reasons(site) == ["conflicting_value"]

    clerk.bulk(ReportedValue, action, ReportedValue.objects.all())
    assert (readings(), reasons(site)) == ([("ET", *left)], [])
    assert "3.600" in text(clerk.get("admin:metering_reportedvalue_change", ReportedValue.objects.get().pk))


@pytest.mark.parametrize(("action", "left"), [("overrule", 3500), ("discard", 3600)])
def test_deciding_on_one_of_two_values_in_a_message_settles_both(site, clerk, action, left):
    send(site, message(position(3500), position(3600)))
    clerk.bulk(ReportedValue, action, ReportedValue.objects.filter(value=3500))
    assert (readings(), reasons(site)) == ([("ET", left, "operator")], [])


def test_gas_is_billed_with_the_factors_sent_and_a_new_brennwert_proposes_a_correction(gas_site):
    send(gas_site, message(GAS_READING, calorific_value("11.2"), state_number("0.95"), use="13002"))
    gas_site.night("2026-01-06")
    assert gas_site.account("A")["invoices"][0]["kwh"] == 1064  # 100 m³ × 0.95 × 11.2
    assert not CalorificValue.objects.exists()

    malo_id = SupplyPoint.objects.get().malo_id
    send(gas_site, message(calorific_value("11.4", CORRECTED), meter="", location=malo_id, **LATER))
    gas_site.night("2026-01-07")
    assert proposals() == [(1064, 1083)]


def test_days_without_a_brennwert_of_their_own_take_the_districts(gas_site):
    SupplyPoint.objects.update(state_number=1, calorific_district="Nord")
    months = [{"Bezirk": "Nord", "Monat": f"2025-{month:02}", "Brennwert": 10} for month in range(3, 13)]
    gas_site.load("calorific-values", months)
    first_73_days = "DTM+163:202501010500?+00:303", "DTM+164:202503150500?+00:303"
    send(gas_site, message(GAS_READING, calorific_value(12, period=first_73_days)))
    gas_site.night("2026-01-06")
    assert gas_site.account("A")["invoices"][0]["kwh"] == 1040  # a fifth of the year at 12, the rest at 10


def zustandszahl(value, start, end, *more):
    period = f"DTM+163:{start}0400?+00:303", f"DTM+164:{end}0400?+00:303"
    return position(value, *period, *more, obis="7-0:52.0.22", at=None)


def billed_kwh(office, day="2026-01-06"):
    office.night(day, only="billing")
    return office.account("A")["invoices"][-1]["kwh"]


@pytest.mark.parametrize("order", [(0, 1), (1, 0), (1,)])
def test_a_zustandszahl_holds_for_its_own_days(gas_site, order):
    SupplyPoint.objects.update(state_number=Decimal("0.965"))
    Contract.objects.update(expected_kwh=15000)
    gas_site.read("A", "2025-03-31", 2000)
    gas_site.read("A", "2025-12-31", 2400)
    messages = [
        message(zustandszahl("0.965", "20250101", "20250401")),
        message(zustandszahl("0.94", "20250401", "20251001"), calorific_value(11), **LATER),
    ]
    for n in order:
        send(gas_site, messages[n])

    # 1,000 m³ × 11 × 0.965 + 400 m³ × 11 × 0.94; the last value holds on after its period.
    assert (billed_kwh(gas_site), reasons(gas_site)) == (14751, [])
    assert "1.000 × 0,9650 × 11,000 10.615 kWh" in gas_site.letter("A", "invoice")
    assert "400 × 0,9400 × 11,000 4.136 kWh" in gas_site.letter("A", "invoice")


def test_a_second_zustandszahl_for_the_same_days_needs_a_clerk_and_a_storno_takes_it_back(gas_site, clerk):
    SupplyPoint.objects.update(state_number=1)
    send(gas_site, message(GAS_READING, calorific_value(10), state_number("0.96")))
    send(gas_site, message(state_number("0.95"), number="M3"))
    assert reasons(gas_site) == ["conflicting_value"]

    clerk.bulk(ReportedValue, "overrule", ReportedValue.objects.all())
    assert (billed_kwh(gas_site), reasons(gas_site)) == (950, [])

    send(gas_site, storno("M3"))
    gas_site.night("2026-01-07")
    assert proposals() == [(950, 960)]


def test_a_clerk_dates_a_zustandszahl_and_that_proposes_a_correction(gas_site, clerk):
    send(gas_site, message(GAS_READING, calorific_value(10), state_number("1")))
    assert billed_kwh(gas_site) == 1000

    point = SupplyPoint.objects.get().pk
    clerk.post("admin:metering_statenumber_add", supply_point=point, valid_from="15.03.2025", value="0,9")
    gas_site.night("2026-01-07")
    assert proposals() == [(1000, 920)]  # 20 m³ in the first 73 days, 80 m³ at 0.9


@pytest.mark.parametrize(("stored", "kwh"), [("0.9", 920), ("0.8", 840)])
def test_a_zustandszahl_that_overwrote_the_old_one_is_dated_by_the_upgrade(gas_site, stored, kwh):
    send(gas_site, message(GAS_READING, calorific_value(10), zustandszahl("0.9", "20250315", "20260101")))
    ReportedValue.objects.filter(measure="state_number").update(replaced=1)
    SupplyPoint.objects.update(state_number=Decimal(stored))

    migrate_data("metering", "0003_keep_state_numbers_by_date")

    assert billed_kwh(gas_site) == kwh


@pytest.mark.parametrize("factor", [state_number("12"), calorific_value("123.123")])
def test_an_impossible_gas_factor_is_a_klaerfall(gas_site, factor):
    send(gas_site, message(factor))
    assert reasons(gas_site) == ["implausible_value"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("QTY+220:77", "QTY+220:x", "keine Zahl"),
        ("QTY+220:77", "QTY+220:12345678901", "mehr als 10 Stellen"),
        ("UNT+15+2", "UNT+14+2", "Zahl der Segmente"),
        ("UNZ+2", "UNZ+3", "Zahl der Nachrichten"),
        ("++VL", "++VL++++1", "als Test gekennzeichnet"),
    ],
)
def test_one_fault_keeps_the_whole_file_out(site, old, new, words):
    good = interchange(message(position(3500)), message(position(77), meter="B", **LATER))
    with pytest.raises(CommandError, match=words):
        site.load("mscons", good.replace(old, new))
    assert (readings(), MeterMessage.objects.count()) == ([], 0)


def test_the_upload_page_shows_a_preview_and_then_loads(site, clerk):
    file = SimpleUploadedFile("werte.edi", interchange(message(position("3500.25"))).encode())
    preview = clerk.post("backoffice:upload", kind="mscons", file=file)
    assert "Z-A ET 1-0:1.8.0 31.12.2025 3.500,25 wahrer Wert" in text(preview)
    assert readings() == []

    clerk.post("backoffice:upload", token=preview.context["preview"]["token"])
    assert readings() == [("ET", Decimal("3500.25"), "operator")]
