import pytest

from tests.payments.statements.reading import statement
from tests.payments.statements.samples import camt, mt940, sparkasse_csv, transfer, volksbank_csv


def camt_declared_latin_1(entries):
    return camt(entries).replace("UTF-8", "ISO-8859-1")


WRITERS = [camt, camt_declared_latin_1, mt940, sparkasse_csv, volksbank_csv]


def written(write, *names):
    return write([transfer(name=name, purpose="Abschlag") for name in names])


def names_in(content):
    return sorted(each.name for each in statement(content).transactions)


@pytest.mark.parametrize("write", WRITERS)
def test_a_name_in_utf8_among_others_in_latin_1(write):
    content = written(write, "Jürgen Probe", "X Y").encode("latin-1").replace(b"X Y", "Jörg Şahin".encode())

    assert (names_in(content), statement(content).note) == (["Jörg Şahin", "Jürgen Probe"], "")


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize(("encoding", "label"), [("cp850", "DOS"), ("mac_roman", "Mac")])
def test_dos_and_mac_code_pages_are_read_with_a_note(write, encoding, label):
    names = ["Jörg Käsemann", "MÜHLBACH GMBH", "René Süß"]
    content = written(write, *names).encode(encoding)

    assert names_in(content) == names
    assert label in statement(content).note


@pytest.mark.parametrize("name", ["Jürgen", "KÄSE", "Weiß", "Österle", "Jörg"])
def test_one_umlaut_is_enough_to_tell_the_dos_code_page(name):
    assert names_in(written(mt940, name).encode("cp850")) == [name]


@pytest.mark.parametrize("name", ["Novák", "Miloš Dušan", "Haus „Anna“", "5 € § 3", "MüLLER", "GROß", "José"])
def test_windows_text_is_not_taken_for_another_code_page(name):
    assert names_in(written(mt940, name).encode("cp1252")) == [name]


def test_a_utf8_character_that_mt940_breaks_in_two():
    content = written(mt940, "X").encode().replace(b"?32X", b"?32J\xc3\r\n\xb6rg B\xc3?33\xb6hm")

    assert names_in(content) == ["Jörg Böhm"]
