import pytest

from tests.clerk import text
from tests.office import IBAN, with_mandate
from zaehlwerk.workflows.search import MOST_HITS, find


@pytest.fixture
def town(office):
    home = {"Straße": "Am Mühlgraben", "Hausnummer": "12a", "MaLo-ID": "41373559241"}
    office.contract("47-11", Vorname="René", Name="Müller-Groß", **home, **with_mandate("1"))
    office.contract("47-110", Vorname="Ayşe", Name="Möller", Straße="Schulstraße", Hausnummer="112")
    office.read("47-11", "2025-12-31", 3500)
    office.night("2026-01-05", only="billing")
    return office


def found(query):
    return [contract.number for contract in find(query)]


def test_whatever_a_caller_says_finds_the_contract(town):
    spaced_iban = " ".join(IBAN[n : n + 4] for n in range(0, 22, 4)).lower()
    queries = [
        "Müller", "mueller", "MULLER gross", "Groß, Rene", "Am Muehl graben 12 a", "müllergroß",
        "ammühlgraben", "Müller Musterstadt", "47-11", "4137 3559 241", "R2026-000001", "r 2026 1",
        spaced_iban,
    ]  # fmt: skip

    assert {query: found(query) for query in queries} == {query: ["47-11"] for query in queries}
    for query in ("ayse", "Schulstr. 112", "Schul Strasse", "K 47 110", "z 47 110", "47110"):
        assert found(query) == ["47-110"], query
    assert found("Musterstadt") == ["47-110", "47-11"]
    assert [found(query) for query in ("Schulstraße 12", "Müller Schulstraße", "%", "_", "")] == [[]] * 5


def test_a_changed_name_is_found_by_both_names(town):
    customer = find("Möller")[0].customer
    customer.name = "Übelacker"
    customer.save()

    assert (found("Uebelacker"), found("Möller")) == (["47-110"], ["47-110"])


def test_one_hit_opens_the_account_and_many_ask_for_more(town, clerk):
    town.load("contracts", [town.row(f"N{n}") for n in range(MOST_HITS + 1)])

    assert "Vertragskonto 47-11: René" in text(clerk.get("backoffice:search", q="mueller"))
    assert "mehr als 50 Treffer" in text(clerk.get("backoffice:search", q="Beispiel"))
    assert "Zu „<b>x“ gibt es keinen" in text(clerk.get("backoffice:search", q="<b>x\0"))
    assert "höchstens 200 Zeichen" in text(clerk.get("backoffice:search", q="x" * 201))
