from decimal import Decimal

import pytest

from tests.dunning.debtor import USUAL, Debtor
from tests.office import on, with_mandate
from tests.payments import bank
from zaehlwerk.billing import corrections
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.core.period import DAY
from zaehlwerk.dunning import agreements, protection
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.tariffs.models import Tariff


def rates(debtor):
    """What is open of the agreement, by day."""
    claims = OpenItems([debtor.pk], debtor.today).claims(debtor.pk)
    agreed = (each for each in claims if each.arrangement and each.arrangement.kind == "avoidance")
    return {str(day): str(amount) for day, amount in sum_by((x.due_date, x.amount) for x in agreed).items()}


@pytest.mark.parametrize(("debt", "shortest", "longest"), [("300.00", 6, 18), ("300.01", 12, 24)])
def test_the_term_changes_above_300_euros(office, debt, shortest, longest):
    debtor = Debtor(office, Abschlag=101).reach("threatened")
    debtor.night("2026-03-17")
    debtor.pay(Decimal("305.50") - Decimal(debt))
    debtor.today += DAY
    debtor.do(protection.request_offer)
    assert f"von {shortest} bis {longest} Monaten" in debtor.letter("agreement_offer")
    for months in (shortest - 1, longest + 1):
        with pytest.raises(Refusal, match=f"{shortest} bis {longest} Monate"):
            debtor.do(agreements.accept, months)

    schedule = debtor.do(agreements.accept, longest).schedule
    assert sum(amount for _, amount in schedule) == Decimal(debt)
    assert len(schedule) == longest


def test_rates_and_installments_are_matched_until_the_case_closes(debtor):
    debtor.reach("threatened").do(agreements.accept, 6)
    assert list(rates(debtor).items())[:3] == [
        ("2026-04-01", "33.34"),
        ("2026-05-01", "33.34"),
        ("2026-06-01", "33.33"),
    ]
    debtor.night("2026-03-10")
    debtor.pay(100)
    debtor.pay("33.34", day="2026-03-30")
    debtor.night("2026-04-14")
    assert (debtor.stage, len(rates(debtor))) == ("agreement", 5)

    debtor.pay(debtor.account["balance"])
    assert (debtor.stage, debtor.amounts("fee"), debtor.amounts("interest")) == (None, ["2.50"], [])


def test_default_brings_a_new_announcement_but_no_new_threat(debtor):
    debtor.reach("ordered").do(protection.request_offer)
    debtor.do(agreements.accept, None)
    assert debtor.account["dunning"] == {"stage": "agreement", "earliest_cut": None}
    debtor.night("2026-04-21")
    assert debtor.stage == "agreement"
    debtor.night()
    assert debtor.letters("threat") == ["2026-02-17"]
    assert debtor.letters("agreement_ended", "announcement") == ["2026-03-05", "2026-04-22", "2026-04-22"]
    assert debtor.letters("agreement_offer") == ["2026-03-05"]
    assert debtor.earliest_cut == "2026-05-12"


def test_rates_are_collected_by_debit(office):
    debtor = Debtor(office, **with_mandate("A"))
    Mandate.objects.update(suspended_on=on("2026-01-01"))
    debtor.reach("threatened").do(agreements.accept, 8)
    Mandate.objects.update(suspended_on=None)
    for released, day, amount in (("2026-03-10", "2026-03-16", 100), ("2026-03-27", "2026-04-01", 25)):
        debtor.night(released, ("installments", "sepa", *USUAL))
        batch = bank.release(released)
        assert (str(batch.date), batch.total.amount) == (day, amount)
        bank.statement(office, day, bank.total(day, batch))
    debtor.night("2026-04-09")
    assert (debtor.stage, min(rates(debtor))) == ("agreement", "2026-05-01")


def test_an_agreement_survives_the_annual_bill_and_its_storno(office):
    debtor = Debtor(office, cutoff="2026-02-28")
    debtor.reach("threatened").do(agreements.accept, 8)
    agreed = rates(debtor)
    office.read("A", "2026-02-28", 1500)
    debtor.night("2026-03-02", ("billing", *USUAL))
    assert (debtor.stage, rates(debtor)) == ("agreement", agreed)

    debtor.do_with(corrections.cancel_only, debtor.contract.bills.get(), "Falscher Stand", traceable=False)
    debtor.night(jobs=("billing", *USUAL))
    assert (debtor.stage, rates(debtor), len(debtor.account["invoices"])) == ("agreement", agreed, 3)
    office.audit()


def test_a_bill_under_an_agreement_is_corrected_and_the_rates_go_on(office):
    debtor = Debtor(
        office, start="2025-01-01", taken_over="2026-01-01", Abschlag=80, **{"Gezahlte Abschläge": 700}
    )
    office.read("A", "2025-12-31", 3500)
    debtor.night("2026-01-02", ("billing", *USUAL))
    debtor.wait_for("threatened")
    debtor.do(agreements.accept, None)
    agreed = rates(debtor)

    correction = corrections.propose(debtor.contract.bills.all(), "Prüfung", debtor.today, traceable=False)
    corrections.work([debtor.pk], debtor.today)
    corrections.release(correction)
    debtor.night(jobs=("corrections", *USUAL))
    assert (debtor.stage, rates(debtor), len(debtor.account["invoices"])) == ("agreement", agreed, 3)
    office.audit()


def test_an_agreement_after_the_cut_restores_once_the_costs_are_paid(debtor):
    debtor.reach("disconnected").do(agreements.accept, None)
    assert debtor.stage == "disconnected"
    debtor.pay("32.85")
    assert (debtor.stage, debtor.orders) == ("agreement", ["cut", "restore"])


def test_three_rates_may_pause_as_goodwill(debtor):
    debtor.reach("threatened").do(agreements.accept, 8)
    with pytest.raises(Refusal, match="Kulanz"):
        debtor.do(agreements.pause, 1, goodwill=False)
    debtor.do(agreements.pause, 3, goodwill=True)
    assert (min(rates(debtor)), max(rates(debtor))) == ("2026-07-01", "2027-02-01")
    with pytest.raises(Refusal, match="höchstens drei"):
        debtor.do(agreements.pause, 1, goodwill=True)


@pytest.mark.parametrize(("stage", "fees"), [("reminded", ["4.00", "8.40"]), ("threatened", ["4.00"])])
def test_a_plan_has_its_limit_and_is_free_where_it_averts_a_cut(office, stage, fees):
    Tariff.objects.update(plan_max_months=6)
    debtor = Debtor(office, Tarif="strom-natur")
    debtor.wait_for(stage)
    with pytest.raises(Refusal, match="höchstens 6 Monate"):
        debtor.do(agreements.spread, 7, None)
    debtor.do(agreements.spread, 6, None)
    assert (debtor.stage, debtor.amounts("fee")) == (None, fees)
    assert "Ihr Ratenplan" in debtor.letter("agreement")
