import contextlib
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import public
from tests.metering.edifact import calorific_value, interchange, message, position, state_number, storno
from tests.office import on
from zaehlwerk.core.errors import Refusal
from zaehlwerk.imports.mscons import look_at
from zaehlwerk.metering.mscons.reader import read_messages

PLAIN = interchange(message(position("4711.5")))
GAS = "7-0:3.0.0"


def values(*positions, **options):
    [only] = read_messages(interchange(message(*positions, **options)).encode())
    return only.values


@pytest.mark.parametrize(
    ("obis", "time", "day"),
    [
        ("1-0:1.8.0", "202512312300?+00:303", "2025-12-31"),
        ("1-0:1.8.0", "202512312301?+00:303", "2026-01-01"),
        ("1-0:1.8.0", "202506302200?+00:303", "2025-06-30"),
        ("1-0:1.8.0", "202506302300?+00:303", "2025-07-01"),
        ("1-0:1.8.0", "202601010000?+01:303", "2025-12-31"),
        ("1-0:1.8.0", "202507010000?+02:303", "2025-06-30"),
        ("1-0:1.8.0", "20251231230000?+00:304", "2025-12-31"),
        ("1-0:1.8.0", "202601010000:203", "2025-12-31"),
        ("1-0:1.8.0", "202512312400:203", "2025-12-31"),
        ("1-0:1.8.0", "20260101:102", "2026-01-01"),
        (GAS, "202601010500?+00:303", "2025-12-31"),
        (GAS, "202601010501?+00:303", "2026-01-01"),
        (GAS, "202512312300?+00:303", "2025-12-31"),
        (GAS, "202507010400?+00:303", "2025-06-30"),
        (GAS, "202507010500?+00:303", "2025-07-01"),
        # The gas days that end after the clocks have changed.
        (GAS, "202503300400?+00:303", "2025-03-29"),
        (GAS, "202503300430?+00:303", "2025-03-30"),
        (GAS, "202510260500?+00:303", "2025-10-25"),
        (GAS, "20260101:102", "2026-01-01"),
    ],
)
def test_a_time_becomes_the_german_day_or_gas_day_that_runs_up_to_it(obis, time, day):
    assert values(position(1, obis=obis, at=time))[0].end == on(day)


def test_the_time_of_use_goes_before_the_day_of_reading():
    [value] = values(position(1, "DTM+9:20251220:102", "DTM+60:202512211000?+00:303"))
    assert value.end == on("2025-12-31")


@pytest.mark.parametrize(
    ("traits", "kind"),
    [
        (["CCI+ACH++PMR", "CCI+16++MRV"], "operator"),
        (["CCI+ACH++COS", "CCI+16++SMV"], "move_in"),
        (["CCI+ACH++COS", "CCI+16++EMV"], "move_out"),
        (["CCI+ACH++COM", "CCI+16++SMV"], "operator"),
    ],
)
def test_older_versions_give_day_and_occasion_at_the_place(traits, kind):
    [value] = values(position(7000, at=None), place=["DTM+9:20131231:102", *traits])
    assert (value.end, value.kind, value.value) == (on("2013-12-31"), kind, 7000)


def test_quality_and_notes_of_a_value():
    found = values(
        position(1, "STS+Z33++Z83"),
        position(2, "STS+Z32++Z92", quality="67"),
        position(3, quality="Z18"),
        position(4, "STS+Z34++Z76"),
    )
    assert [(each.quality, each.kind, each.corrects) for each in found] == [
        ("true", "customer", False),
        ("substitute", "substitute", False),
        ("provisional", "operator", False),
        ("true", "operator", True),
    ]


def test_gas_factors_hold_for_whole_gas_days():
    assert [
        (each.measure, each.start, each.end) for each in values(calorific_value(11), state_number(1))
    ] == [
        ("calorific_value", on("2025-01-01"), on("2025-12-31")),
        ("state_number", on("2025-01-01"), on("2025-12-31")),
    ]


def test_each_place_of_a_message_has_its_own_meter():
    found = values(
        position(1), ["NAD+DP", "LOC+172+50000000013"], position(2), ["LOC+172", "RFF+MG:B"], position(3)
    )
    assert [(each.meter, each.value) for each in found] == [("Z-A", 1), ("", 2), ("B", 3)]


@pytest.mark.parametrize(
    "data",
    [
        f"UNA:+.? '{PLAIN}".encode(),
        f"UNA:+,? '{PLAIN.replace('4711.5', '4711,5')}".encode(),
        f"UNA>*.! ~{PLAIN}".translate(str.maketrans(":+?'", ">*!~"))
        .replace("!>", ":")
        .replace("!*", "+")
        .encode(),
        PLAIN.replace("'", "'\r\n").encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        "\n".join(PLAIN[n : n + 80] for n in range(0, len(PLAIN), 80)).encode(),
        PLAIN.replace("UNH", "UNG+MSCONS'UNH").replace("UNZ", "UNE+1+1'UNZ").encode(),
        PLAIN.replace("1-0?:", "1-0:").encode(),
        PLAIN.replace("NAD+DP", "NAD+DP+++Müller?'s Hof").encode("latin-1"),
    ],
    ids=range(9),
)
def test_spellings_of_one_file(data):
    [only] = read_messages(data)
    [value] = only.values
    assert (value.meter, value.obis, value.end, value.value) == (
        "Z-A",
        "1-0:1.8.0",
        on("2025-12-31"),
        Decimal("4711.5"),
    )
    assert not only.defects


def test_several_messages_and_joined_interchanges():
    text = f"UNA:+.? '{interchange(message(position(1)), storno('M0'))}\nUNA:+.? '{PLAIN}"
    assert [(len(each.values), each.cancels) for each in read_messages(text.encode())] == [
        (1, ""),
        (0, "M0"),
        (1, ""),
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Zählernummer;Stand", "keine EDIFACT-Datei"),
        ("PK\x03\x04", "gepackt"),
        ("UNA::.? '" + PLAIN, "Trennzeichen"),
        (PLAIN[:-4], "mitten in einem Segment"),
        (PLAIN[: PLAIN.index("UNT")], "UNT fehlt"),
        (PLAIN[: PLAIN.index("UNZ")], "UNZ fehlt"),
        (PLAIN.replace("4711.5", "4.711,5"), r"Segment 14 \(„QTY\+220:4.711,5“\): Der Wert ist keine Zahl"),
        (PLAIN.replace("4711.5", "NaN"), "keine Zahl"),
        (PLAIN.replace("4711.5", "4.7:MWH"), "in kWh"),
        (PLAIN.replace("20251231", "20251331"), "kein gültiger Zeitpunkt"),
        (PLAIN.replace("20251231", "99991231"), "Das Jahr"),
        (PLAIN.replace("2300?+00", "2300+00"), "Zeitformat"),
        (PLAIN.replace("DTM+7", "DTM+293"), "fehlt der Zeitpunkt"),
        (PLAIN.replace("QTY+220", "QTY+999"), "Art des Wertes"),
        (PLAIN.replace("Z-A", "Z" * 71), "höchstens 70 Zeichen"),
        (interchange(message(position(1, *["QTY+220:1"] * 5000))), "5.000 Werte"),
        (interchange(message(position(1), place=["CCI+1"] * 200)), "mehr als 200 Segmente"),
        (interchange(["BGM+7+S+1"]), r"RFF\+ACW"),
        (interchange(["BGM+E01+1"], kind="UTILMD:D:11A:UN:S2.1"), r"Nachrichtentyp UTILMD \(Stammdaten\)"),
        (
            interchange(message(position(1, obis="1-1:1.29.0"), use="13025")),
            r"Lastgang \(Prüfidentifikator 13025",
        ),
    ],
    ids=range(20),
)
def test_a_refusal_names_its_cause(text, words):
    with pytest.raises(Refusal, match=words):
        read_messages(text.encode())


def test_what_is_not_supported_beside_readings_is_named_in_a_note():
    report = look_at(interchange(message(position(1), position(2, obis="1-1:1.9.0"))).encode())
    assert len(report.records) == 1
    assert "Energiemenge" in report.notes[0]


@given(st.integers(0, len(PLAIN)), st.integers(0, 12), st.text("'+:?.-09AUNZ \n\xe4\x01", max_size=4))
def test_damage_never_causes_anything_but_a_refusal(start, length, filler):
    with contextlib.suppress(Refusal):
        assert look_at((PLAIN[:start] + filler + PLAIN[start + length :]).encode()).records


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("13017_strom_single", ["G12345678910 2024-03-01 1234567.357 true"]),
        (
            "13017_strom_ht_nt_ersatzwert",
            [
                "EL001IK01013852469 2024-03-25 1000.000 substitute",
                "EL001IK01013852469 2024-03-25 11000.000 substitute",
            ],
        ),
        ("13002_gas_single", ["1234567 2023-07-30 1234.123 true"]),
        (
            "13002_gas_multi",
            [
                "1234567 2024-03-31 11111 provisional",
                "1234567 2024-02-29 33333 substitute",
                "1234567 2024-02-29 435435 substitute",
            ],
        ),
        (
            "13007_gas_brennwert_periods",
            [
                "2024-03-01 2024-03-31 123.123 substitute",
                "2024-02-01 2024-02-29 111.1111 unusable",
                "2024-01-04 2024-02-04 6666.6666 substitute",
            ],
        ),
        ("13006_storno", ["REF123456789"]),
    ],
)
def test_public_files(name, expected):
    keys = ("cancels", "meter", "date", "start", "end", "value", "quality")
    records = look_at(public.content(f"mscons/{name}.edi")).records
    assert [" ".join(str(record[key]) for key in keys if key in record) for record in records] == expected


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("13019_strom_energiemenge", "Energiemenge"),
        ("13025_strom_lastgang", "Lastgang"),
        ("two_messages_guide_example", "Lastgang"),
    ],
)
def test_public_files_of_other_kinds(name, words):
    with pytest.raises(Refusal, match=f"Nicht unterstützt: {words}"):
        look_at(public.content(f"mscons/{name}.edi"))


@pytest.mark.parametrize(
    ("use", "application", "obis", "name"),
    [
        ("13019", "EM", "1-0:1.8.0", "Energiemenge"),
        ("13019", "VL", "1-1:1.8.1", "Energiemenge"),
        ("13009", "EM", GAS, "Energiemenge"),
        ("13016", "EM", "1-0:1.8.0", "Energiemenge"),
        ("13025", "TL", "1-0:1.8.0", "Lastgang"),
        ("13027", "VL", "1-0:1.8.0", "Prüfidentifikator 13027"),
        ("", "EM", "1-0:1.8.0", "Energiemenge"),
    ],
)
def test_a_quantity_is_no_reading_whatever_its_obis_code(use, application, obis, name):
    quantity = position(
        3000, "DTM+163:202412312300?+00:303", "DTM+164:202512312300?+00:303", obis=obis, at=None
    )
    file = interchange(message(quantity, use=use)).replace("++VL", f"++{application}")

    with pytest.raises(Refusal, match=f"Nicht unterstützt: .*{name}"):
        read_messages(file.encode())


def test_the_gas_factors_beside_an_energy_quantity_are_read():
    found = values(position(900, obis=GAS), calorific_value(11), state_number("0.95"), use="13009")
    assert [value.measure for value in found] == ["calorific_value", "state_number"]
