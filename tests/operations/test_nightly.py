from tests.office import CASES
from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import Contract
from zaehlwerk.metering.models import Meter


def test_one_broken_contract_parks_only_itself_and_resumes_once_repaired(office):
    office.load_cases()
    broken = Meter.objects.filter(number="Z05-0")
    # No form lets this through, and no calculation expects it.
    broken.update(digits=0, installed_on="9999-12-31")

    office.night("2026-02-10")

    assert Bill.objects.count() == 17
    assert {case["reason"] for case in office.account("V05")["clarifications"]} == {"internal_error"}
    office.audit()

    broken.update(digits=5, installed_on=None)
    office.night("2026-02-11")
    assert len(office.account("V05")["invoices"]) == 1
    assert "internal_error" not in [case["reason"] for case in office.account("V05")["clarifications"]]


def test_only_runs_the_steps_named(office):
    office.load_cases()
    office.night("2026-02-10", only="billing")

    assert office.account("V01")["letters"] == [
        {"kind": "invoice", "date": "2026-02-10", "sent": None, "file": None, "channel": None}
    ]


def test_a_contract_without_a_plan_gets_one_with_a_letter(office):
    office.load("calorific-values", CASES / "calorific-values.csv")
    office.contract("A", "2025-06-01", "2025-06-30", Turnus=1)
    Contract.objects.update(interval_months=12, next_cutoff="2026-05-31")

    office.night("2025-06-01")

    # (2,500 kWh × 32.77 ct + 121.50 + 13.91 EUR) × 1.19 ÷ 12
    assert office.account("A")["installment"] == "95.00"
    assert "ab dem 15.07.2025" in office.letter("A", "installment_plan")
