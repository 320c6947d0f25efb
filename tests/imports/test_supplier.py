import pytest
from django.core.management import CommandError

from zaehlwerk.core.files import MB
from zaehlwerk.core.models import Supplier
from zaehlwerk.tariffs.models import Tariff, TariffVersion, Terms

TARIFF = """
[tariffs.neu]
name = "Strom Grün"
commodity = "electricity"
supply = "special"
terms = "a"

[[tariffs.neu.versions]]
valid_from = 2025-01-01
prices = [{ name = "Arbeitspreis", unit = "ct/kWh", net = 30.5 }]
"""


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_file_from_windows_adds_to_what_is_there(office, encoding):
    office.load("supplier", TARIFF.replace("\n", "\r\n").encode(encoding))

    assert Tariff.objects.get(code="neu").name == "Strom Grün"
    assert Tariff.objects.count() == 6


def test_a_dry_run_stores_nothing(office):
    new = [record["name"] for record in office.preview("supplier", TARIFF) if record["change"] == "neu"]

    assert new == ["Strom Grün", "Strom Grün ab 01.01.2025", "Arbeitspreis"]
    assert Tariff.objects.count() == 5


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("30.5", "30,5", "Zeile 10.*kein gültiges TOML"),
        ("30.5", '"30.5"', r"tariffs.neu.versions\[1\].prices\[1\].net: Erwartet wird eine Zahl"),
        ("30.5", "nan", "net: Erwartet wird eine Zahl"),
        ("30.5", "30.5, from_kwh = 2, to_kwh = 1", "Obergrenze"),
        ("2025-01-01", '"01.01.2025"', "valid_from: Erwartet wird ein Datum"),
        ('"special"', '"sonder"', "supply: „sonder“: Möglich sind basic, special, substitute"),
        ('"a"', '"x"', "Bedingungen „x“ gibt es nicht"),
        ('"a"', '"a"\nweigthing = "h25"', "weigthing: .* Ist „weighting“ gemeint"),
        ('"a"', '"a"\nnotice = 2', "notice: Hier wird eine Tabelle"),
        ('commodity = "electricity"', "", "commodity: Diese Angabe fehlt"),
        ("[[tariffs.neu.versions]]", "[tariffs.neu.versions]", "versions: Hier wird eine Liste"),
    ],
)
def test_an_error_names_its_place_and_nothing_is_stored(office, right, wrong, message):
    with pytest.raises(CommandError, match=message):
        office.load("supplier", TARIFF.replace(right, wrong) + "[review]\nmax_factor = 3")

    assert (Tariff.objects.count(), Supplier.current().max_factor) == (5, 2)


def test_all_errors_are_listed(office):
    with pytest.raises(CommandError, match=r"(?s)review\.max_factor: .*terms\.x\.due_day: "):
        office.load("supplier", "[review]\nmax_factor = true\n[terms.x]\ndue_day = 32")

    assert not Terms.objects.filter(code="x").exists()


def test_a_file_over_the_limit_is_refused(office):
    with pytest.raises(CommandError, match="größer als 2 MB"):
        office.load("supplier", "#" * (2 * MB + 1))


def test_prices_are_corrected_only_until_a_contract_relies_on_them(office):
    office.load("supplier", TARIFF)
    office.load("supplier", TARIFF.replace("30.5", "31"))
    assert TariffVersion.objects.get(tariff__code="neu").prices.get().net == 31

    office.contract("A", Tarif="neu")
    with pytest.raises(CommandError, match="gelten schon für Verträge"):
        office.load("supplier", TARIFF)
    office.load("supplier", TARIFF.replace("2025-01-01", "2027-01-01"))
    assert [version.is_draft for version in TariffVersion.objects.filter(tariff__code="neu")] == [False, True]
