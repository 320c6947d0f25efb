"""A true reading after an estimate. The bill for 2026 estimated 3,000 kWh, and so a state of 4000."""

import pytest
import time_machine
from django.core.management import CommandError

from tests.rates import carry_rates_into
from tests.visitor import Visitor
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Correction, CorrectionItem
from zaehlwerk.metering.models import Reading


@pytest.fixture
def contract(office):
    carry_rates_into(2027)
    columns = {"Jahresverbrauch": 3000, "Gewichtung": "linear", "Abschlag": 0, "E-Mail": "erika@post.example"}
    contract = office.contract("A", "2026-01-01", "2026-12-31", "2026-12-31", **columns)
    office.night("2027-01-01")
    office.night("2027-01-16")
    return contract


def kwh(office):
    return [each["kwh"] for each in office.account("A")["invoices"] if not each["cancelled"]][-1]


def proposed():
    return list(CorrectionItem.objects.filter(state="tried").values_list("new_kwh", flat=True))


@pytest.mark.parametrize(
    ("state", "expected"),
    [
        # 20 of 385 days lie after the period.
        pytest.param(3310, [2190], id="below the estimate"),
        pytest.param(4850, [3650], id="more than a tenth above it"),
        pytest.param(4200, [], id="close to it"),
    ],
)
def test_a_later_reading_proposes_a_correction_if_it_disproves_the_estimate(
    office, contract, state, expected
):
    office.read("A", "2027-01-20", state)
    office.night("2027-01-21")

    assert (kwh(office), proposed()) == (3000, expected)
    office.audit()


@pytest.mark.parametrize(
    ("state", "told"),
    [("3310", "senden Ihnen dann eine berichtigte Rechnung"), ("4200", "bleibt, wie sie ist")],
)
def test_the_portal_says_what_happens_next(office, contract, state, told):
    with time_machine.travel("2027-01-20 10:00+01:00"):
        assert told in Visitor(contract).send("reading", stand_ET=state)


def test_a_newer_reading_supersedes_the_proposal_and_its_release_posts_it(office, contract):
    office.read("A", "2027-01-20", 3310)
    office.night("2027-01-21")
    office.read("A", "2026-12-31", 3200)
    office.night("2027-01-22")
    assert sorted(CorrectionItem.objects.values_list("state", flat=True)) == ["dropped", "tried"]

    corrections.release(Correction.objects.first())
    office.night("2027-01-23")
    assert (kwh(office), proposed()) == (2200, [])


def test_the_audit_finds_a_disproved_estimate_that_nobody_has_proposed_to_correct(office, contract):
    office.read("A", "2027-01-20", 3310)
    office.night("2027-01-21")
    Correction.objects.all().delete()

    with time_machine.travel("2027-01-22"), pytest.raises(CommandError, match="widerlegt die Schätzung"):
        office.audit()


def test_a_corrected_reading_after_the_period_reopens_the_bill_that_was_interpolated_from_it(office):
    office.contract("A", "2025-01-01", "2025-12-31", "2025-12-31", Gewichtung="linear", Abschlag=0)
    office.read("A", "2026-01-10", 3250)
    office.night("2026-01-11")
    reading = Reading.objects.get(value=3250)
    reading.value = 4750
    reading.save()
    office.night("2026-01-12")

    # 365 of 375 days
    assert (kwh(office), proposed()) == (2190, [3650])


def test_a_bill_too_old_to_raise_does_not_keep_the_later_ones_from_being_corrected(office):
    columns = {"Jahresverbrauch": 3000, "Gewichtung": "linear", "Abschlag": 0}
    office.contract("A", "2023-01-01", "2023-12-31", "2023-12-31", **columns)
    office.night("2024-01-01")
    office.night("2024-01-16")
    office.read("A", "2024-12-31", 6000)
    office.night("2025-01-02", only="contracts,billing")

    office.read("A", "2024-01-20", 3310)
    reading = Reading.objects.get(value=6000)
    reading.value = 8000
    reading.save()
    office.night("2026-01-10", only="contracts")

    # The bill for 2023 stays, so 2024 still opens on its state of 4000.
    assert (kwh(office), proposed()) == (2000, [4000])
    assert CorrectionItem.objects.get(state="tried").bill.start.year == 2024
