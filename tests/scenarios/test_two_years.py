from datetime import timedelta
from decimal import Decimal
from itertools import pairwise

from tests.office import CASES, on
from zaehlwerk.ledger.models import Entry


def test_three_contracts_through_two_years_day_by_day(office):
    """A pays and reads on time, B never sends a reading, and the gas customer C moves out."""
    office.load("calorific-values", CASES / "calorific-values.csv")
    office.contract("A", "2024-01-01", "2024-12-31", Jahresverbrauch=3500, Abschlag=130)
    office.contract("B", "2024-01-01", "2024-12-31", Jahresverbrauch=2000, Abschlag=80)
    gas = {"Tarif": "gas-basis", "Zustandszahl": "0,9650", "Brennwertbezirk": "Nord", "Abschlag": 90}
    office.contract("C", "2024-01-01", "2024-12-31", Jahresverbrauch=12000, Lieferende="2025-06-30", **gas)
    readings = {
        "2024-12-31": [("A", 4500), ("C", 2100)],
        "2025-06-30": [("C", 2750)],
        "2025-12-31": [("A", 7350)],
    }

    day = on("2024-01-01")
    while day <= on("2026-02-01"):
        for number, value in readings.get(str(day), []):
            office.read(number, day, value)
        for item in Entry.objects.filter(open__gt=0, payable_on=day):
            office.pay(item.contract.number, day, item.open.amount, item.text)
        office.night(day)
        day += timedelta(days=1)

    a, b, c = office.accounts().values()
    # 3,500 kWh at 36.18 ct, 107.02 and 13.91 EUR, plus 19 %; twelve times 130 EUR were paid.
    assert [a["invoices"][0][key] for key in ("date", "gross", "paid")] == [
        "2025-01-01",
        "1650.80",
        "1560.00",
    ]
    # Sent on 1 January, received four Werktage later on the 7th, due two weeks after that.
    assert a["invoices"][0]["due_date"] == "2025-01-21"
    assert [invoice["kwh"] for invoice in a["invoices"]] == [3500, 2850]
    assert [(each["date"], each["estimated"]) for each in b["invoices"]] == [
        ("2025-01-15", True),
        ("2026-01-15", True),
    ]
    assert [letter["kind"] for letter in b["letters"]] == ["reading_request", "invoice"] * 2
    assert [invoice["kind"] for invoice in c["invoices"]] == ["annual", "final"]
    assert c["installment"] is None

    def installments(account):
        return [item["due_date"][:7] for item in account["items"] if item["kind"] == "installment"]

    months = [f"{year}-{month:02}" for year in (2024, 2025) for month in range(1, 13)]
    assert installments(a) == installments(b) == [*months, "2026-01"]
    assert installments(c) == [month for month in months[:18] if not month.endswith("-01")]
    numbers = sorted(invoice["number"] for account in (a, b, c) for invoice in account["invoices"])
    assert numbers == [*(f"R2025-00000{n}" for n in (1, 2, 3, 4)), "R2026-000001", "R2026-000002"]
    for account in (a, b, c):
        for earlier, later in pairwise(account["invoices"]):
            assert on(later["start"]) - on(earlier["end"]) == timedelta(days=1)
        assert Decimal(account["balance"]) == sum(Decimal(item["open"]) for item in account["items"])
    office.audit()
