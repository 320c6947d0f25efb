import pytest
from django.core.management import CommandError

from tests.office import on
from zaehlwerk.metering.models import Meter

HEADER = "Zählernummer;Zählwerk;Datum;Stand;Art;Ersetzt\n"


def test_exchanges_in_any_order_carry_the_properties_over(office):
    office.contract(
        "A", Zählwerke="HT+NT", Stellen=5, Wandlerfaktor=20, Messart="modern", Ausstattung="Wandler"
    )
    rows = HEADER + (
        "third;HT;31.12.2025;9\n"
        "third;HT;01.09.2025;0;Einbau;second\n"
        "second;HT;01.03.2025;0;Einbau;Z-A\n"
        "second;NT;01.03.2025;0;Einbau;Z-A\n"
        "Z-A;HT;01.03.2025;1200;Ausbau\n"
    )

    office.load("readings", rows)

    second, third = Meter.objects.get(number="second"), Meter.objects.get(number="third")
    assert (second.installed_on, second.removed_on) == (on("2025-03-01"), on("2025-09-01"))
    assert (third.digits, third.factor, third.kind, third.equipment) == (5, 20, "modern", {"Wandler"})
    assert [register.name for register in third.registers.all()] == ["HT", "NT"]
    assert office.load("readings", rows) == "Zählerstände: 5 schon vorhanden.\n"


def test_an_exchange_is_taken_back_with_its_file(office):
    office.contract("A")

    with pytest.raises(CommandError, match=r"Zeile 3.*am 01\.03\.2025 ausgebaut"):
        office.load("readings", HEADER + "new;;01.03.2025;0;Einbau;Z-A\nZ-A;;02.03.2025;1200")
    assert Meter.objects.get().removed_on is None


def test_all_bad_rows_are_listed(office):
    office.contract("A")
    office.contract("B")
    faults = {
        "Z-X;;01.03.2025;1": ("Zählernummer", "gibt es nicht"),
        "Z-A;HT;01.03.2025;1": ("Zählwerk", "hat nur ET"),
        "Z-A;;11.02.2026;1": ("Datum", "Zukunft"),
        "Z-A;;01.03.2025;-1": ("Stand", "größer oder gleich 0"),
        "Z-A;;02.03.2025;1000000": ("Stand", "nur 6 Stellen"),
        "Z-A;;01.01.2025;999;Einzug": ("Stand", "schon 1.000 erfasst"),
        "Z-A;;03.03.2025;1;geraten": ("Art", "Möglich sind"),
        "new;;04.03.2025;1;Ablesung;Z-A": ("Ersetzt", "„Einbau“"),
        "new;;05.03.2025;1;Einbau;Z-X": ("Ersetzt", "gibt es nicht"),
        "Z-A;;06.03.2025;1;Einbau;Z-A": ("Ersetzt", "nicht selbst"),
        "Z-B;;07.03.2025;1;Einbau;Z-A": ("Ersetzt", "anderen Verbrauchsstelle"),
        "new;;31.12.2024;1;Einbau;Z-A": ("Ersetzt", "noch einen Stand vom 01.01.2025"),
    }

    with pytest.raises(CommandError) as error:
        office.load("readings", HEADER + "\n".join(faults))

    for problem, (column, remedy) in zip(str(error.value).splitlines()[1:], faults.values(), strict=True):
        assert f"Spalte „{column}“" in problem
        assert remedy in problem
