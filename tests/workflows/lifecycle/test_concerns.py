"""The meter, information between bills, the Vertragsstrafe and complaints."""

import pytest

from tests.desk import BY_EMAIL
from tests.office import on
from zaehlwerk.contracts.models import Contract
from zaehlwerk.ledger.models import Objection


def under_test(desk, kwh):
    contract = desk.sign("strom-basis")
    Contract.objects.update(prior_year_kwh=2000)
    desk.shows(contract, "2026-01-31", kwh)
    desk.night("2026-02-02", only="billing")
    desk.act("2026-02-09", contract, "nachpruefung")
    return contract


def conclude(desk, contract, **values):
    return desk.post("2026-03-02", "backoffice:concern", contract.concerns.get().pk, **values)


@pytest.mark.parametrize(("kwh", "held"), [(4000, False), (4001, True)])
def test_a_bill_rests_during_a_meter_test_only_above_double(desk, kwh, held):
    contract = under_test(desk, kwh)
    assert Objection.objects.filter(ended_on=None).exists() is held
    assert ("nicht zu bezahlen" in desk.said(contract, "meter_test")) is held
    assert "läuft schon" in desk.act("2026-02-10", contract, "nachpruefung")


def test_the_customer_pays_for_a_meter_within_its_limits(desk):
    contract = under_test(desk, 5000)
    conclude(desk, contract, result="ja", cost="100")
    assert contract.entries.get(kind="fee").total.amount == 119
    assert Objection.objects.get().ended_on == on("2026-03-02")
    assert "schon erledigt" in conclude(desk, contract, result="ja", cost="100")
    desk.audit()


def test_the_supplier_pays_for_a_faulty_one_and_the_bill_rests_on(desk):
    contract = under_test(desk, 5000)
    assert "trägt der Versorger die Kosten" in conclude(desk, contract, result="nein", cost="100")
    assert "Zählerstände berichtigen" in conclude(desk, contract, result="nein")
    assert not contract.entries.filter(kind="fee").exists()
    assert Objection.objects.get().ended_on is None


def test_a_visit_needs_a_weeks_notice_and_a_second_date(desk):
    contract = desk.sign("strom-basis")

    def announce(first, second):
        return desk.act("2025-08-04", contract, "zutritt", first=first, second=second)

    assert "frühestens für den 15.08.2025" in announce("2025-08-14", "2025-08-20")
    assert "ein anderer Tag" in announce("2025-08-15", "2025-08-15")
    announce("2025-08-15", "2025-08-20")
    assert all(day in desk.said(contract, "access") for day in ("15.08.2025", "20.08.2025"))


def test_who_refuses_self_reading_is_read_free_and_never_estimated(desk):
    contract = desk.sign("strom-natur")
    Contract.objects.update(read_by_supplier=True)
    for day in ("2026-02-02", "2026-03-02"):
        desk.night(day)

    assert contract.concerns.get().kind == "visit"
    assert not contract.documents.filter(kind__in=["reading_request", "invoice"]).exists()
    assert "wir lesen kostenlos ab" in desk.act("2026-03-02", contract, "pauschale", kind="extra_reading")


def test_information_goes_out_monthly_quarterly_half_yearly_or_never(desk):
    smart, asking = desk.sign("strom-basis", meter_kind="iMSys"), desk.sign("strom-basis")
    online, paper = desk.sign("strom-basis", **BY_EMAIL), desk.sign("strom-basis")
    Contract.objects.filter(pk=asking.pk).update(informed_quarterly=True)
    desk.shows(online, "2025-07-31", 1000)
    for month in range(2, 9):
        desk.night(f"2025-{month:02}-01", only="readings")

    counts = [each.documents.filter(kind="information").count() for each in (smart, asking, online, paper)]
    assert counts == [6, 2, 1, 0]
    # 332 € and 181 days of 131.91 €, with VAT
    assert "Kosten bisher, mit Umsatzsteuer 472,93 €" in desk.said(online, "information")
    assert not online.bills.exists()


@pytest.mark.parametrize(
    ("values", "message"),
    [
        # 2 kW for 10 hours on 181 days at 33.2 ct
        ({"kw": "2", "hours": "10"}, "Vertragsstrafe, 1.201,84 €"),
        ({"evaded": "150"}, "Vertragsstrafe, 300,00 €"),
        ({"kw": "2", "hours": "10,5"}, "höchstens 10 Stunden"),
        ({"evaded": "150", "end": "2025-08-01"}, "höchstens sechs Monate, hier also bis zum 31.07.2025"),
        ({"evaded": "150", "start": "2025-01-31", "end": "2025-03-01"}, "in der bisherigen Lieferzeit"),
        ({"evaded": "150", "kw": "2"}, "entweder Leistung und Stunden"),
    ],
)
def test_vertragsstrafe(desk, values, message):
    values = {"start": "2025-02-01", "end": "2025-07-31", **values}
    assert message in desk.act("2025-09-01", desk.sign("strom-basis"), "vertragsstrafe", **values)
    desk.audit()


def test_a_complaint_is_answered_within_four_weeks_with_the_schlichtungsstelle(desk):
    contract = desk.sign("strom-basis")
    page = desk.act("2025-08-06", contract, "beschwerde", received_on="2025-08-04", text="Zu teuer.")
    assert "bis zum 01.09.2025 zu beantworten" in page
    conclude(desk, contract, text="Der Preis ist richtig.")

    letter = desk.said(contract, "complaint_answer")
    for part in ("nicht abhelfen", "Friedrichstraße 133", "schlichtungsstelle-energie.de", "verpflichtet"):
        assert part in letter
