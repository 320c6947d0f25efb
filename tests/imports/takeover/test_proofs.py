"""`reconcile`, `compare` and the opening balances."""

from collections import Counter
from decimal import Decimal
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader

from tests.accounting.months import close_until, datev_rows, owed
from tests.clerk import text
from tests.imports.takeover.old_system import SWITCH, item, old_bill
from zaehlwerk.operations.background import tasks
from zaehlwerk.workflows.models import Report

ITEMS = [
    item("R-1", "Rechnung", "2025-01-20", 480),
    item("AB-0", "Abschlag", "2024-12-15", 119),
    item("AB-12", "Abschlag", "2025-12-15", 119),
    item("MK", "Kosten", "2025-12-01", "2,50"),
    item("S", "Sicherheit", "2025-01-01", 200),
    item("G", "Guthaben", "2025-12-01", 30, "B"),
]


@pytest.fixture
def loaded(switch):
    switch.take("contracts", [switch.running(**{"Gezahlte Abschläge": 1190}), switch.ended("B", Tarif="fix")])
    switch.take("open-items", ITEMS)
    return switch


def balances(**stated):
    return [{"Vertragskonto": number, "Saldo": balance} for number, balance in stated.items()]


def test_the_sums_are_those_of_the_takeover_whatever_is_paid_later(loaded):
    loaded.pay("A", "2026-01-05", 100)

    [sums], _, refusal = loaded.attempt("reconcile", loaded.file(balances(A="720,50", B="30,00-")))

    headline = {
        name: sums[name]
        for name in ("contracts", "receivables", "credits", "securities", "paid_installments")
    }
    assert headline == {
        "contracts": 2,
        "receivables": "720.50",
        "credits": "30.00",
        "securities": "200.00",
        "paid_installments": "1190.00",
    }
    assert (sums["by_tariff"]["fix"]["credits"], sums["by_kind"]["installment"]) == (
        "30.00",
        {"count": 2, "amount": "238.00"},
    )
    assert (sums["paid_installments_vat"], refusal) == ("190.00", None)
    assert {each["account"]: each["amount"] for each in sums["opening_balances"]} == {
        10000: "571.50",
        1718: "-1000.00",
        1732: "-200.00",
        9090: "628.50",
    }


@pytest.mark.parametrize(
    ("theirs", "cause"),
    [
        ("-720,50", "Vorzeichen"),
        ("-469,50", "Gezahlte Abschläge"),
        ("520,50", "Sicherheit"),
        ("482,50", "Offene Abschläge"),
        ("718,00", "Kosten und Zinsen"),
        ("240,50", "Posten zu viel: Ohne R-1"),
        ("288,50", "Komma verrutscht: bei R-1"),
        ("800,00", "Forderung fehlt: 79,50"),
    ],
)
def test_a_balance_that_differs_has_its_likely_cause(loaded, theirs, cause):
    [_, difference], _, refusal = loaded.attempt("reconcile", loaded.file(balances(A=theirs, B="-30,00")))

    assert (difference["theirs"], difference["ours"]) == (theirs.replace(",", "."), "720.50")
    assert difference["cause"].startswith(cause)
    assert refusal == "Es gibt 1 Abweichung."


def test_an_account_that_one_side_lacks_is_a_difference(loaded):
    _, *differences = loaded.attempt("reconcile", loaded.file(balances(A="720,50", C="0,00")))[0]

    assert [(each["contract"], each["theirs"], each["ours"]) for each in differences] == [
        ("B", None, "-30.00"),
        ("C", "0.00", None),
    ]


def account_balances(*months):
    """Debit less credit of each account, over these months' DATEV files."""
    sums = Counter()
    for row in (row for month in months for row in datev_rows(month)):
        amount = Decimal(row["Umsatz (ohne Soll/Haben-Kz)"].replace(",", ".")) * (
            1 if row["Soll/Haben-Kennzeichen"] == "S" else -1
        )
        sums[row["Konto"]] += amount
        sums[row["Gegenkonto (ohne BU-Schlüssel)"]] -= amount
    return {account: str(amount) for account, amount in sums.items() if amount}


def test_datev_agrees_with_the_ledger_from_the_first_month_and_after_a_correction(loaded, clerk):
    loaded.pay("A", "2026-01-05", 119, "Beleg AB-0")
    close_until("2026-01")
    january = account_balances("2026-01")
    clerk.act("A", "uebernahme", paid="1071", reason="Einer zu viel")
    loaded.read_year()
    loaded.night("2026-02-10", only="billing")
    close_until("2026-02")

    # The debt that was paid is no advance, and no old item is revenue.
    assert january == {
        "10000": "452.50",
        "1718": "-1000.00",
        "1732": "-200.00",
        "9090": "628.50",
        "1360": "119.00",
    }
    # The bill's 196.18 less the 171.00 that the old system declared.
    assert owed("2026-01", "2026-02") == ["0.00", "25.18"]
    both, accounts = account_balances("2026-01", "2026-02"), loaded.accounts()
    demanded_for_2026 = 100
    assert (
        Decimal(both["10000"])
        == sum(Decimal(each["balance"]) for each in accounts.values()) - demanded_for_2026
    )
    assert "1718" not in both


def test_a_load_that_is_taken_back_after_the_closing_leaves_the_next_month(loaded):
    close_until("2026-01")

    loaded.run("unload", "--contract", "A", "B")
    close_until("2026-02")

    assert datev_rows("2026-02")
    assert account_balances("2026-01", "2026-02") == {}


def compared(switch, gross, kwh=3650, contract="A"):
    row = old_bill("1", "2025-01-01", "2025-12-31", kwh, gross, contract)
    return switch.attempt("compare", switch.file([row]), "--date", SWITCH)


@pytest.mark.parametrize("has_readings", [True, False])
def test_a_bill_that_agrees_prints_nothing_and_stores_nothing(switch, has_readings):
    switch.take("contracts", [switch.running()])
    if has_readings:
        switch.read_year()
    before = switch.accounts()

    lines, _, refusal = compared(switch, "1.228,68")

    assert (lines, refusal, switch.accounts()) == ([], None, before)


@pytest.mark.parametrize(
    ("columns", "kwh", "gross", "cause"),
    [
        ({}, 3650, "1228,69", "Rundung"),
        ({}, 3750, "1258,43", "Menge: Das Altsystem rechnet 3.750 kWh, die Zählerstände ergeben 3.650 kWh"),
        ({}, 3650, "1032,50", "Umsatzsteuer: Der Betrag des Altsystems ist netto"),
        ({}, 3650, "1085,88", "Position fehlt im Altsystem: Grundpreis"),
        ({}, 3650, "1229,07", "Tageszählung: Das Altsystem rechnet einen Tag mehr"),
        ({}, 3650, "1447,64", "Anderer Tarif: Der Betrag passt zu „Strom Fix 24“"),
        ({"Tarif": "fix", "Lieferbeginn": "2024-06-01"}, 3650, "1447,64", "Preisgarantie"),
        ({}, 3650, "1272,11", "Anderer Preis: Der Unterschied entspricht netto 1 ct/kWh"),
    ],
)
def test_a_bill_that_differs_has_its_likely_cause(switch, columns, kwh, gross, cause):
    switch.take("contracts", [switch.running(**columns)])
    switch.read_year()

    [difference], _, refusal = compared(switch, gross, kwh)

    assert (difference["theirs"], difference["ours"], refusal) == (
        gross.replace(",", "."),
        "1228.68",
        "Es gibt 1 Abweichung.",
    )
    assert difference["cause"].startswith(cause)


def test_a_missing_guarantee_and_an_unknown_account_are_named(switch):
    switch.take("contracts", [switch.running(Tarif="fix")])

    assert "durchgehend mit dem vom 01.01.2024" in compared(switch, "1228,68")[0][0]["cause"]
    assert compared(switch, "10,00", contract="X")[0][0]["ours"] is None


@pytest.mark.pdf
def test_both_are_pages_with_a_protocol(loaded, clerk):
    files = {
        "reconcile": balances(A="520,50", B="-30,00"),
        "compare": [old_bill("1", "2025-01-01", "2025-12-31", 3650, "1032,50")],
    }
    printed = {}
    for route, rows in files.items():
        clerk.post(f"backoffice:{route}", file=SimpleUploadedFile("alt.csv", loaded.file(rows).read_bytes()))
        report = Report.objects.get(kind=route)
        tasks.make(report.pk)
        assert "Protokoll als PDF" in text(clerk.get("backoffice:report", report.pk))
        pages = PdfReader(BytesIO(clerk.get("backoffice:report", report.pk, pdf="").getvalue())).pages
        printed[route] = " ".join(" ".join(page.extract_text() for page in pages).split())

    for words in (
        "Sicherheit: Das Altsystem",
        "19 % 1.000,00 € 190,00 € 1.190,00 €",
        "9090 Übernahme",
        "„alt.csv“",
    ):
        assert words in printed["reconcile"]
    assert "Der Betrag des Altsystems ist netto" in printed["compare"]
