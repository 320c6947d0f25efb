import pytest
from django.core.management import CommandError

from tests.office import IBAN, malo_id, on, with_mandate
from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.models import Customer
from zaehlwerk.metering.models import Meter

FLAT = {"MaLo-ID": malo_id(999), "Zählernummer": "Z"}


def test_defaults(office):
    contract, meter = office.contract("A"), Meter.objects.get()

    assert (contract.interval_months, contract.household, contract.day_weighting) == (12, True, "h25")
    assert (meter.digits, meter.factor, meter.kind, meter.equipment) == (6, 1, "konventionell", set())
    assert [register.name for register in meter.registers.all()] == ["ET"]


def test_a_business_above_10000_kwh_is_no_haushaltskunde_unless_it_says_so(office):
    rows = [
        office.row("A", Anrede="Firma", Jahresverbrauch=10000),
        office.row("B", Anrede="Firma", Jahresverbrauch=10001),
        office.row("C", Anrede="Firma", Jahresverbrauch=10001, Haushaltskunde="Ja"),
        office.row("D", Jahresverbrauch=10001),
    ]
    office.load("contracts", rows)

    assert [contract.household for contract in Contract.objects.all()] == [True, False, True, True]


def test_rows_with_one_kundennummer_are_one_customer(office):
    email = {"E-Mail": "erika@kunde.example"}
    office.load("contracts", [office.row("A", Kundennummer="K"), office.row("B", Kundennummer="K", **email)])

    customer = Customer.objects.get()
    assert (customer.contracts.count(), customer.email) == (2, "erika@kunde.example")


@pytest.fixture
def in_parts(monkeypatch):
    """As a file of many thousand rows is taken."""
    for module in ("core.tables.resource", "workflows.loading.contracts"):
        monkeypatch.setattr(f"zaehlwerk.{module}.ROWS_AT_ONCE", 1)


def test_rows_far_apart_complete_each_other(office, in_parts):
    code = {"MSB-Codenummer": "9900000000034"}
    rows = [
        office.row("A", Kundennummer="K", **code),
        office.row("B", Messstellenbetreiber="Messdienst Nord GmbH", **code),
        office.row("C", Kundennummer="K", **{"E-Mail": "erika@kunde.example"}),
    ]

    assert "3 neu" in office.load("contracts", rows)
    first = Contract.objects.get(number="A")
    assert first.customer.email == "erika@kunde.example"
    assert first.supply_point.metering_operator.name == "Messdienst Nord GmbH"


def test_rows_far_apart_contradict_each_other_and_the_parts_before_are_taken_back(office, in_parts):
    rows = [office.row("A"), office.row("B", **FLAT), office.row("C", Tarif="x"), office.row("D", **FLAT)]

    with pytest.raises(CommandError, match=r"Zeile 4, Spalte „Tarif“.*\nZeile 5.*zur selben Zeit Vertrag B"):
        office.load("contracts", rows)
    assert not Contract.objects.exists()


def test_a_mandate_is_taken_over_with_its_iban_tidied(office):
    contract = office.contract("A", **with_mandate("A") | {"IBAN": "de02 1203 0000 0000 2020 51"})

    assert contract.mandates.get().iban == IBAN


def test_abschlaege_start_on_the_business_date_without_a_letter(office):
    office.contract("given", taken_over="2025-06-16", Abschlag=80)
    office.night("2025-07-15")

    given = office.account("given")
    assert [(item["due_date"], item["amount"]) for item in given["items"]] == [("2025-07-15", "80.00")]
    assert given["letters"] == []


def test_all_bad_rows_are_listed(office):
    faults = [
        ("MaLo-ID", "41373559242", "Prüfziffer"),
        ("Tarif", "strom", "strom-basis"),
        ("PLZ", "123", "fünf Ziffern"),
        ("E-Mail", "erika", "E-Mail-Adresse"),
        ("Turnus", "2", "Möglich sind: 12, 6, 3, 1"),
        ("Ausstattung", "Wandler+Uhr", "Schaltgerät"),
        ("Lieferende", "31.12.2024", "vor dem Lieferbeginn"),
        ("Abgerechnet bis", "30.06.2024", "vor dem Lieferbeginn"),
        ("Nächste Abrechnung", "31.12.2024", "vor dem ersten"),
        ("Abschlag", "-5", "negativ"),
        ("Jahresverbrauch", "-5", "größer oder gleich 0"),
        ("Wandlerfaktor", "0", "mindestens 0,001"),
        ("Zustandszahl", "0,95", "nur bei Gas"),
        ("IBAN", "DE00123", "ungültig"),
        ("Vertragskonto", "V0", "auch in Zeile"),
    ]
    rows = [office.row(f"V{n}") | {column: value} for n, (column, value, _) in enumerate(faults, 1)]

    with pytest.raises(CommandError) as error:
        office.load("contracts", [office.row("V0"), *rows])

    problems = str(error.value).splitlines()[1:]
    for line, (problem, (column, value, remedy)) in enumerate(zip(problems, faults, strict=True), 3):
        assert problem.startswith(f"Zeile {line}, Spalte „{column}“, Wert „{value}“: ")
        assert remedy in problem


@pytest.mark.parametrize("same_file", [True, False])
@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Lieferbeginn": "2025-06-30"}, "zur selben Zeit Vertrag A"),
        ({"MaLo-ID": malo_id(998)}, "hängt schon an der MaLo-ID"),
        ({"Kundennummer": "K-A", "Name": "Anders"}, "schon „Beispiel“"),
        ({"Stellen": 5}, "schon „6“"),
        ({"Zählwerke": "HT+NT"}, "schon „ET“"),
        ({"Ausstattung": "Wandler"}, "schon „nichts“"),
        ({"IBAN": IBAN}, "gehören zusammen"),
    ],
)
def test_a_successor_may_not_contradict_what_is_known(office, same_file, columns, message):
    rows = [office.row("A", Lieferende="2025-06-30", **FLAT), office.row("B", "2025-07-01", **FLAT | columns)]
    if not same_file:
        office.load("contracts", [rows.pop(0)])

    with pytest.raises(CommandError, match=message):
        office.load("contracts", rows)


def test_a_successor_may_leave_out_what_is_known(office):
    meter = {"Stellen": 5, "Wandlerfaktor": 20, "Messart": "modern", "Ausstattung": "Wandler"}
    first = office.row("A", Lieferende="2025-06-30", **FLAT, **meter)

    office.load("contracts", [first, office.row("B", "2025-07-01", **FLAT)])

    assert (Contract.objects.count(), Meter.objects.get().factor) == (2, 20)


def test_a_successors_other_meter_counts_from_its_lieferbeginn(office):
    successor = office.row("B", "2025-07-01", **FLAT | {"Zählernummer": "Z2"})
    office.load("contracts", [successor, office.row("A", Lieferende="2025-06-30", **FLAT)])

    old, new = Meter.objects.all()
    assert old.removed_on == new.installed_on == on("2025-06-30")
