"""Bills for days of 2027, for which no levy and no CO₂ price ships."""

import pytest
from django.contrib.auth.models import User

from tests.billing.calculation.bills import GAS, YEAR_2025, bill, calorific_values, run
from tests.clerk import text
from tests.office import on
from tests.rates import carry_rates_into
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.metering.models import Reading
from zaehlwerk.tariffs.models import StatutoryRate
from zaehlwerk.workflows import held_bills

INTO_2027 = "2026-02-01", "2027-01-31"
YEAR_2026 = "2026-01-01", "2026-12-31"
MARKED = "Vorläufige Angaben: KWKG-Umlage ab dem 01.01.2027 mit 0,446 ct/kWh (zuletzt bekannter Satz)"


def release():
    user, _ = User.objects.get_or_create(username="Abrechnung")
    return held_bills.release([Clarification.objects.open().get().pk], user)


@pytest.mark.parametrize("tariff", ["strom-basis", "strom-natur"])
def test_the_bill_waits_until_the_rates_are_entered(office, tariff):
    assert bill(office, INTO_2027, 3500, Tarif=tariff).reasons == ["missing_rate"]

    carry_rates_into(2027)
    resolved = run(office, "2027-02-02")

    assert (resolved["kwh"], resolved.reasons) == (2500, [])
    assert "vorläufig" not in office.letter("A", "invoice").lower()


def test_a_clerk_releases_a_bill_that_only_itemises_them(office, clerk):
    bill(office, INTO_2027, 3500)
    case = Clarification.objects.get()
    with clerk.on("2027-02-02"):
        clerk.client.force_login(User.objects.get())
        assert "Mit den zuletzt bekannten Sätzen freigeben" in text(
            clerk.get("backoffice:clarification", case.pk)
        )
        assert "ist erledigt" in text(clerk.post("backoffice:clarification", case.pk, wish="release"))

    # (2,500 kWh × 32.77 ct + 121.50 + 13.91 EUR) × 1.19
    assert office.account("A")["invoices"][0]["gross"] == "1136.05"
    assert MARKED in office.letter("A", "invoice")


def test_a_rate_that_would_be_charged_cannot_be_released(office):
    bill(office, INTO_2027, 3500, Tarif="strom-natur")

    assert release() == 0


def test_nor_can_one_that_was_never_known(office):
    StatutoryRate.objects.filter(code="offshore").delete()

    assert bill(office, YEAR_2025, 3500).reasons == ["missing_rate"]
    assert release() == 0


def test_a_gas_bill_marks_its_co2_costs(office):
    for year in (2026, 2027):
        calorific_values(office, year)
    assert bill(office, INTO_2027, 1250, **GAS).reasons == ["missing_rate"]
    release()
    run(office, "2027-02-02")

    letter = office.letter("A", "invoice")
    assert "CO₂-Preis ab dem 01.01.2027 mit 60 €/t (zuletzt bekannter Satz)" in letter
    assert "CO₂-Kosten (vorläufig)" in letter
    assert "§ 24c" not in letter


def test_a_release_outlasts_a_review_but_holds_for_one_period(office):
    bill(office, INTO_2027, 7000)
    release()
    assert run(office, "2027-02-02").reasons == ["review"]
    release()
    assert run(office, "2027-02-03")["kwh"] == 6000

    office.read("A", "2028-01-31", 13000)
    assert run(office, "2028-02-01").reasons == ["missing_rate"]


def test_the_correction_of_a_released_bill_is_marked_too(office):
    bill(office, INTO_2027, 3500)
    release()
    run(office, "2027-02-02")
    Reading.objects.filter(value=3500).update(value=3400)
    correction = corrections.propose(Bill.objects.all(), "Verlesen", on("2027-02-03"), traceable=True)
    office.night("2027-02-03", only="contracts")
    corrections.release(correction)
    office.night("2027-02-03", only="contracts")

    assert Bill.objects.get(is_valid=True).kwh == 2400
    assert MARKED in office.letter("A", "invoice")


def test_a_bill_for_2026_goes_out_and_marks_the_levies_among_todays_prices(office):
    assert bill(office, YEAR_2026, 3500, Tarif="strom-natur").reasons == []

    letter = office.letter("A", "invoice")
    assert "Vorläufig, mit dem zuletzt bekannten Satz: KWKG-Umlage" in letter
    assert "Vorläufige Angaben" not in letter


def test_a_simulation_uses_the_last_known_rates_and_says_so(office, clerk):
    office.contract("A", *INTO_2027, Tarif="strom-natur")

    assert MARKED in clerk.act("A", "simulation", until="2027-01-31")


@pytest.mark.parametrize(
    ("period", "is_mentioned"),
    [
        (("2024-12-01", "2025-11-30"), False),
        (YEAR_2025, True),
        (INTO_2027, True),
        (("2027-01-01", "2027-12-31"), False),
    ],
)
def test_power_bills_for_2026_or_issued_in_it_point_to_the_grid_subsidy(office, period, is_mentioned):
    carry_rates_into(2027)
    bill(office, period, 3500)

    assert ("(§ 24c EnWG)" in office.letter("A", "invoice")) == is_mentioned
