"""Zählerwechsel and Zählerverwechslung."""

import pytest
from django.urls import reverse

from tests.clerk import text
from tests.visitor import HOUSEHOLD, household
from zaehlwerk.billing.models import Bill, Correction
from zaehlwerk.metering.models import Meter, Reading, Register


def exchange(clerk, last=1400, **values):
    field = f"register_{Register.objects.get(meter__number='Z-A').pk}"
    return clerk.act("A", "zaehlerwechsel", **{"number": "NEU", "reading": 5, field: last, **values})


def test_one_form_exchanges_a_meter_and_the_bill_adds_both(office, clerk):
    contract = household(office)

    assert "Zähler NEU ersetzt Z-A" in exchange(clerk, day="2026-02-09")

    meter = Meter.objects.get(number="NEU")
    account = clerk.get("backoffice:account", contract.pk).content.decode()
    assert reverse("admin:metering_meter_change", args=[meter.pk]) in account
    office.load("readings", [{"Zählernummer": "NEU", "Datum": "2026-12-31", "Stand": 3255}], "2026-12-31")
    office.night("2027-01-04", only="billing")
    assert contract.bills.get().kwh == 400 + 3250


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"last": ""}, "Bitte den letzten Stand"),
        ({"last": 14000}, "Bitte nachfragen"),
        ({"day": "2026-02-11"}, "liegt in der Zukunft"),
        ({"number": "Z-A"}, "Die Zählernummer Z-A gibt es schon"),
        ({"reading": 1_000_000}, "Stellen"),
    ],
)
def test_a_refused_exchange_changes_nothing(office, clerk, values, message):
    household(office)

    assert message in exchange(clerk, **values)
    assert (Meter.objects.get().removed_on, Reading.objects.count()) == (None, 1)


def test_a_mix_up_corrects_both_customers_bills(office, clerk):
    for number, state in (("A", 4650), ("B", 4000)):
        office.contract(number, taken_over="2025-12-31", **HOUSEHOLD)
        office.read(number, "2025-12-31", state)
    office.night("2026-01-02", only="billing,documents")

    assert "Korrektur prüfen und freigeben" in clerk.act("A", "zaehlerverwechslung", other="B")
    assert "2 Verträge" in text(clerk.post("backoffice:correction", Correction.objects.get().pk))

    billed = Bill.objects.filter(is_valid=True).values_list("contract__number", "kwh")
    assert dict(billed) == {"A": 3000, "B": 3650}
    assert "verwechselt" in office.letter("B", "cancellation")
    office.audit()


def test_a_mix_up_needs_another_place(office, clerk):
    household(office)

    assert "einer anderen Verbrauchsstelle" in clerk.act("A", "zaehlerverwechslung", other="A")
