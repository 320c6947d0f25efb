"""Tables as offices save them, read by a table that stores nothing."""

from datetime import date, datetime
from decimal import Decimal
from io import BytesIO

import pytest
from openpyxl import Workbook

from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables import sheets, widgets
from zaehlwerk.core.tables.resource import Column, TableResource

pytestmark = pytest.mark.django_db


class Sample(TableResource):
    meter = Column("Zählernummer", widgets.Code(), required=True)
    postcode = Column("PLZ", widgets.Code(digits=5))
    day = Column("Datum", widgets.Day())
    month = Column("Monat", widgets.Month())
    amount = Column("Betrag", widgets.Number())
    kwh = Column("Verbrauch", widgets.Number(whole=True))
    note = Column("Bemerkung")

    def store(self, records):
        pass


def load(content):
    return Sample(date(2026, 1, 1)).load(content.encode() if isinstance(content, str) else content)


def read(content):
    return [tuple(value for value in row.values() if value is not None) for row in load(content).records]


def column(header, *cells):
    return "\n".join([f"Zählernummer;{header}", *(f"Z;{cell}" for cell in cells)])


def xlsx(*worksheets):
    workbook, saved = Workbook(), BytesIO()
    for rows in worksheets:
        worksheet = workbook.create_sheet()
        for row in rows:
            worksheet.append(row)
    workbook.save(saved)
    return saved.getvalue()


HEADER = ["Zählernummer", "PLZ", "Datum", "Betrag"]
PLAIN = "Zählernummer;PLZ;Datum;Betrag\r\n4711;01067;31.12.2024;1.234,56\r\n"
SAVED = {
    **{encoding: PLAIN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "cp1252", "utf-16")},
    "tabs": PLAIN.replace(";", "\t"),
    "commas": "Zählernummer,PLZ,Datum,Betrag\n4711,01067,2024-12-31,1234.56",
    "quoted": 'Zählernummer,PLZ,Datum,Betrag\n"4711","01067","31.12.24","1.234,56 €"',
    "old mac": PLAIN.replace("\r\n", "\r"),
    "other headers": " BETRAG ;datum;Plz;Zaehler Nummer*\n1234,56;31.12.2024;01067;4711",
    "title": "Ablesung, Stand Dezember;;;\n\n" + PLAIN,
    "title that begins like a zip file": "PK-Liste\n" + PLAIN,
    "separator hint": "sep=;\n" + PLAIN,
    "empty rows": PLAIN.replace("\r\n", "\r\n;;;\r\n\r\n"),
    "repeated header": PLAIN + ";".join(HEADER),
    "through excel": "Zählernummer;PLZ;Datum;Betrag\n4711.0;1067;31.12.2024 00:00;1234,56",
    "binary noise": PLAIN.replace("1.234,56", "1234.5599999999999"),
    "protected from excel": 'Zählernummer;PLZ;Datum;Betrag\n\'4711;="01067";31.12.2024;1234,56',
    "xlsx": xlsx([HEADER, [4711.0, 1067, datetime.fromisoformat("2024-12-31"), 1234.5600000000002]]),
    "xlsx of text": xlsx([["Titel"], [], HEADER, ["4711", "01067", "31.12.2024", "1.234,56"]]),
    "xlsx with other sheets": xlsx([["Hinweise"]], [HEADER, [4711, 1067, "2024-12-31", 1234.56]], [HEADER]),
}


@pytest.mark.parametrize("way", SAVED)
def test_the_same_row_however_it_was_saved(way):
    assert read(SAVED[way]) == [("4711", "01067", date(2024, 12, 31), Decimal("1234.56"))]


@pytest.mark.parametrize("cell", ["2024-03", "03.2024", "3/2024", "Mrz 24", "März 2024", "01.03.2024"])
def test_months(cell):
    assert read(column("Monat", cell)) == [("Z", date(2024, 3, 1))]


@pytest.mark.parametrize(
    ("cells", "first"),
    [(["1.234", "5,60"], "1234"), (["1.234", "5.60"], "1.234"), (["1,234"], "1.234"), (["1.080,-"], "1080")],
)
def test_the_number_style_is_decided_for_the_whole_file(cells, first):
    assert read(column("Betrag", *cells))[0] == ("Z", Decimal(first))


def test_a_whole_number_shows_the_style():
    assert read("Zählernummer;Betrag;Verbrauch\nZ;1.234;3.500") == [("Z", 1234, 3500)]


def test_a_quoted_cell_may_hold_separators_quotes_and_lines():
    notes = column("Bemerkung", '"a; ""b""\nc"', '"Villa" am See')

    assert read(notes) == [("Z", 'a; "b" c'), ("Z", "Villa am See")]


def test_a_quote_that_is_stray_only_under_another_separator_does_no_harm():
    assert len(read(column("Bemerkung", 'Rohr, "3/4', "b", "c"))) == 3


def test_an_unknown_column_is_passed_over_with_a_note():
    assert load(column("Farbe", "rot")).notes == ["Die Spalte „Farbe“ ist unbekannt und wurde übergangen."]


def test_all_bad_cells_are_listed_with_row_column_value_and_remedy():
    with pytest.raises(Refusal) as refusal:
        load("Titel\nZählernummer;Datum;Betrag\nZ;30.02.2024;viel\n\nZ;01.03.2024;1\n;01.03.2024;1")

    assert str(refusal.value).splitlines() == [
        "2 Zeilen sind fehlerhaft. Es wurde nichts gespeichert.",
        "Zeile 3, Spalte „Datum“, Wert „30.02.2024“: Dieses Datum gibt es nicht. Bitte prüfen.",
        "Zeile 3, Spalte „Betrag“, Wert „viel“: Das ist keine Zahl. "
        "Bitte wie 1.234,56 oder 1234.56 schreiben.",
        "Zeile 6, Spalte „Zählernummer“: Hier fehlt ein Wert.",
    ]


REFUSED = {
    "mehrdeutig: 1234 oder 1,234": column("Betrag", "1.234"),
    "Zeile 4.*einheitlich": column("Betrag", "1,50", "2,50", "3.50"),
    "Fehler einer Formel": column("Bemerkung", "#NV"),
    "ganze Zahl": column("Verbrauch", "1,5"),
    "kein Datum": column("Datum", "01/02/2024"),
    "zwischen 1950 und 2099": column("Datum", "31.12.9999"),
    "Excel hat die Nummer gekürzt": "Zählernummer\n1,23457E+11",
    "Excel hat daraus ein Datum gemacht": xlsx([["Zählernummer"], [date(2024, 3, 1)]]),
    "Zeile 2.*mehr Felder": "Zählernummer,Betrag\nZ,12,50",
    "Zeile 2.*Anführungszeichen": column("Bemerkung", '"offen', "verschluckt"),
    "Zeile 3.*Anführungszeichen": column("Bemerkung", "gut", '"offen', "verschluckt", '"auch offen'),
    "Zeile 42.*Anführungszeichen": column("Bemerkung", *["gut"] * 40, '"offen', "verschluckt"),
    "höchstens 500 Zeichen": column("Bemerkung", "x" * 501),
    "fehlt „Zählernummer“": "PLZ;Datum\n01067;31.12.2024",
    "keine Kopfzeile": "4711;01067",
    "„PLZ“ kommt zweimal vor": "Zählernummer;PLZ;plz",
    "Ist „Bemerkung“ gemeint": column("Bemerkungen", "a"),
    "Mehrere Tabellenblätter": xlsx([HEADER, ["Strom"]], [HEADER, ["Gas"]]),
    "alten Excel-Format": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "beschädigt": SAVED["xlsx"][:-100],
    "mehr als 200 Spalten": "Zählernummer" + ";x" * sheets.MAX_COLUMNS,
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_read_for_sure_is_refused(message):
    with pytest.raises(Refusal, match=message):
        load(REFUSED[message])


def test_too_many_rows_are_refused():
    with pytest.raises(Refusal, match=r"mehr als 300\.000 Zeilen"):
        load("Zählernummer" + "\nZ" * (sheets.MAX_ROWS + 1))
