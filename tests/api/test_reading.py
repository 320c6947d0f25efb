from hashlib import sha256
from pathlib import Path

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.api.caller import error, faults
from tests.office import on
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill
from zaehlwerk.documents.models import Document
from zaehlwerk.tariffs.models import Tariff


def billed(office, *numbers, only=None):
    for number in numbers:
        office.contract(number, taken_over="2026-01-02", **{"E-Mail": f"{number}@example.org"})
        office.read(number, "2025-12-31", 3500)
        office.pay(number, "2026-01-02", 10, "Anzahlung")
    office.night("2026-01-05", only=only)


def test_an_account_is_what_the_command_prints_but_for_its_files(office, api):
    billed(office, "A")
    office.night("2026-02-10")
    printed, served = office.account("A"), api.read("accounts/A")

    assert printed["invoices"] and printed["payments"] and printed["dunning"]  # noqa: PT018
    for on_disk, letter in zip(printed["letters"], served["letters"], strict=True):
        document = Document.objects.get(pk=letter.pop("file").split("/")[-2])
        assert document.file.path == on_disk.pop("file")
    assert served == printed


def test_a_bill_and_its_storno_have_the_fields_of_the_account(office, api):
    billed(office, "A")
    corrections.cancel_only(Bill.objects.get(), "Falscher Kunde", on("2026-01-06"), traceable=True)

    bills = api.read("bills", contract="A")["items"]

    for bill, invoice in zip(bills, office.account("A")["invoices"], strict=True):
        assert bill == invoice | {"contract": "A", "file": bill["file"]}
    assert [(bill["kind"], bill["cancelled"]) for bill in bills] == [
        ("annual", True),
        ("cancellation", False),
    ]
    first, storno = (api.read(f"bills/{bill['number']}") for bill in bills)
    assert sum(line["kwh"] or 0 for line in first["lines"]) == 2500
    assert storno["lines"] == []
    assert api.read("bills", since="2026-01-06")["items"] == bills[1:]


def test_customers_and_contracts_are_found_by_what_a_caller_knows(office, api):
    contract = office.contract("007/1", Zählwerke="HT+NT", **{"E-Mail": "erika@example.org"})
    office.contract("B")

    found = api.read("contracts/007/1")

    assert (found["customer"], found["tariff"], found["next_cutoff"]) == (
        "K-007/1",
        "strom-basis",
        "2025-12-31",
    )
    assert [(each["meter"], each["registers"]) for each in found["meters"]] == [("Z-007/1", ["HT", "NT"])]
    for query in ({"meter": "Z-007/1"}, {"customer": "K-007/1"}, {"malo_id": contract.supply_point.malo_id}):
        assert api.read("contracts", **query)["items"] == [found]
    [customer] = api.read("customers", email="Erika@example.org")["items"]
    assert (customer["name"], customer["contracts"]) == ("Beispiel", ["007/1"])
    assert api.read("customers/K-007%2F1") == customer


def test_a_second_partner_is_a_customer_whom_the_contract_names(office, api):
    office.contract("A", Geburtsdatum="03.04.1961", **{"Vorname 2": "Otto"})

    [party] = api.read("contracts/A")["parties"]

    assert (party["role"], party["since"], party["until"]) == ("partner", "2025-01-01", None)
    assert api.read(f"customers/{party['customer']}")["first_name"] == "Otto"
    assert api.read("customers/K-A")["born_on"] == "1961-04-03"


def test_a_pdf_is_served_once_printed_and_only_while_it_is_intact(office, api):
    billed(office, "A", only="billing")
    [waiting] = api.read("documents", kind="invoice")["items"]
    address = f"documents/{waiting['id']}"
    assert waiting["file"] is None
    error(api.get(f"{address}/pdf"), 409, "conflict")

    office.night("2026-01-05")
    document = api.read(address)
    response = api.client.get(document["file"])
    assert (response["Content-Type"], document["sent"]) == ("application/pdf", "2026-01-05")
    assert "no-store" in response["Cache-Control"]
    assert sha256(response.getvalue()).hexdigest() == document["sha256"]

    Path(Document.objects.get(pk=document["id"]).file.path).write_bytes(b"%PDF")
    assert "Prüfsumme" in error(api.get(f"{address}/pdf"), 500, "internal")


def test_withdrawn_and_erased_letters_are_not_served(office, api):
    letter = {"contract": office.contract("A"), "kind": "message", "date": "2026-01-05"}
    withdrawn = Document.objects.create(**letter, content={}, withdrawn_on="2026-01-05")
    erased = Document.objects.create(**letter, content={"erased": True})

    error(api.get(f"documents/{withdrawn.pk}"), 404, "not_found")
    error(api.get(f"documents/{erased.pk}/pdf"), 410, "erased")


def test_a_cursor_gives_each_row_once_while_rows_are_added(office, api):
    for number in "DCB":
        office.contract(number)
    first = api.read("accounts", limit=2)
    office.contract("A")
    second = api.read("accounts", limit=2, cursor=first["next_cursor"])

    assert [each["contract"] for each in first["items"] + second["items"]] == list("DCBA")
    assert second["next_cursor"] is None
    for cursor in (first["next_cursor"], "1"):
        assert list(faults(api.get("customers", cursor=cursor))) == ["cursor"]


def test_a_longer_page_makes_no_more_queries(office, api):
    billed(office, *"ABCD")
    office.night("2026-02-10")

    for resource in ("customers", "contracts", "tariffs", "accounts", "bills", "documents"):
        counts = set()
        for limit in (1, 4):
            with CaptureQueriesContext(connection) as queries:
                assert len(api.read(resource, limit=limit)["items"]) == limit
            counts.add(len(queries))
        assert len(counts) == 1, resource


def test_a_tariff_shows_the_prices_of_a_day(api):
    def energy_price(**query):
        price = api.read("tariffs/strom-basis", **query)["price_sheet"]["prices"][0]
        return price["net"], price["gross"], price["unit"]

    assert energy_price(date="2024-06-01") == ("36.18", "43.05", "ct/kWh")
    assert energy_price() == ("32.77", "39.00", "ct/kWh")
    assert api.read("tariffs/strom-basis", date="2018-12-31")["price_sheet"] is None


@pytest.mark.parametrize(
    ("tariff", "query", "net", "gross"),
    [
        # 2500 × 32.77 ct + 121.50 + 21.01 + 39.63 + 14.56
        (
            "strom-basis",
            {"meter_kind": "modern", "equipment": ["Wandler", "Schaltgerät"]},
            "1015.95",
            "1208.98",
        ),
        # 500 × 27.40 ct + 2000 × 22.15 ct + 84.03
        ("strom-waerme", {"low_rate_kwh": 2000}, "664.03", "790.20"),
        # 2500 × 6.071 ct + 72.00 + 2.5 × 4.92
        ("gas-basis", {"capacity_kw": "32.5"}, "236.08", "280.94"),
    ],
)
def test_a_quote_prices_twelve_months(api, tariff, query, net, gross):
    quote = api.read(f"tariffs/{tariff}/quote", kwh=2500, start="2026-01-01", **query)

    assert (quote["net"], quote["gross"], quote["end"]) == (net, gross, "2026-12-31")


def test_a_quote_says_why_there_is_none(api):
    Tariff.objects.filter(code="strom-natur").update(max_kwh=10_000)

    for tariff, query, reason in [
        ("strom-natur", {"kwh": 10_001}, "gilt bis 10.000 kWh"),
        ("strom-basis", {"kwh": 1, "start": "2018-01-01"}, "keine Preise"),
        ("strom-waerme", {"kwh": 1, "low_rate_kwh": 2}, "Teil des Jahresverbrauchs"),
    ]:
        assert reason in error(api.get(f"tariffs/{tariff}/quote", **query), 422, "refused")
