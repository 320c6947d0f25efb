"""The edges of the pure decision."""

from dataclasses import replace
from decimal import Decimal

import pytest

from tests.office import on
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import Commodity, Supply
from zaehlwerk.dunning.law import interest
from zaehlwerk.dunning.law.decision import decide
from zaehlwerk.dunning.law.facts import BlockKind, Debt, Facts, Letter, Nature, Policy, Progress, Stage
from zaehlwerk.dunning.law.regimes import regime_on
from zaehlwerk.tariffs.catalog import load_rates

POLICY = Policy(postal_days=4, grace_days=7, minimum=Decimal(5), deadline_days=10, interval_days=28)


def letter(sent, received, named=None):
    return Letter(on(sent), on(sent), on(received), named and on(named))


def debt(amount, due="2026-01-15", **details):
    return Debt("Abschlag", Decimal(amount), on(due), **details)


def facts(*debts, installment="40", **changes):
    usual = Facts("SN", Supply.BASIC, Commodity.ELECTRICITY, True, POLICY, debts)
    return replace(usual, installment=installment and Decimal(installment), **changes)


def step(facts, day):
    decision = decide(facts, on(day))
    return decision.step if decision.is_due else None


REMINDER = letter("2026-01-22", "2026-01-28", "2026-02-09")
REMINDED = {"progress": Progress(Stage.REMINDED, (REMINDER,), 1), "last_reminder": REMINDER}


@pytest.mark.parametrize(
    ("debts", "day", "expected"),
    [
        ([debt(40)], "2026-01-21", None),
        ([debt(40)], "2026-01-22", "remind"),
        # Due on a Sunday, and on Good Friday: payable on 16 February and on 7 April.
        ([debt(40, "2026-02-15")], "2026-02-22", None),
        ([debt(40, "2026-02-15")], "2026-02-23", "remind"),
        ([debt(40, "2026-04-03")], "2026-04-13", None),
        ([debt(40, "2026-04-03")], "2026-04-14", "remind"),
        ([debt("4.99")], "2026-03-01", None),
        ([debt("5.00")], "2026-01-22", "remind"),
        ([debt(3), debt(40, "2026-02-16")], "2026-02-22", None),
        ([debt(3), debt(40, "2026-02-16")], "2026-02-23", "remind"),
        ([debt(40, nature=Nature.ANCILLARY)], "2026-03-01", None),
    ],
)
def test_a_reminder_needs_the_grace_and_the_minimum(debts, day, expected):
    assert step(facts(*debts), day) == expected


@pytest.mark.parametrize(
    ("owed", "changes", "threatened"),
    [
        ("99.99", {}, False),
        ("100.00", {}, True),
        ("159.99", {"installment": "80"}, False),
        ("160.00", {"installment": "80"}, True),
        ("110.00", {"credit": Decimal("10.01")}, False),
        ("200.00", {"installment": None, "annual_bill": Decimal("1200.01")}, False),
        ("200.00", {"installment": None, "annual_bill": Decimal(1200)}, True),
        ("99.99", {"installment": None, "annual_bill": Decimal(300)}, False),
        ("900.00", {"installment": None}, False),
        ("100.00", {"policy": replace(POLICY, cut_minimum=150)}, False),
        ("99.99", {"policy": replace(POLICY, cut_minimum=50)}, False),
        ("50.00", {"policy": replace(POLICY, cut_minimum=50, cut_installments=1), "household": False}, True),
        ("100.00", {"supply_end": on("2026-03-01")}, False),
        ("100.00", {"debit_under_way": True}, False),
        *(("100.00", {"blocks": (kind,)}, False) for kind in BlockKind),
    ],
)
def test_the_threshold_and_the_blocks(owed, changes, threatened):
    assert (step(facts(debt(owed), **REMINDED, **changes), "2026-02-10") == "threaten") is threatened


@pytest.mark.parametrize(
    "other",
    [
        {"nature": Nature.ANCILLARY},
        {"nature": Nature.SERVICE},
        {"left_out": "beanstandet"},
        {"due": "2026-02-10"},
    ],
)
def test_what_does_not_count(other):
    decision = decide(facts(debt("99.99"), debt(500, **other), **REMINDED), on("2026-02-10"))
    assert (decision.arrears, decision.is_due) == (Decimal("99.99"), False)


def test_the_last_day_of_the_deadline_is_the_customers():
    decision = decide(facts(debt(100), **REMINDED), on("2026-02-09"))
    assert (decision.is_due, decision.expected_on) == (False, on("2026-02-10"))


@pytest.mark.parametrize(("day", "expected"), [("2026-03-09", None), ("2026-03-10", "threaten")])
def test_a_second_reminder_gives_time_for_the_old_arrears_too(day, expected):
    second = letter("2026-02-23", "2026-02-27", "2026-03-09")
    twice = {"progress": Progress(Stage.REMINDED, (REMINDER, second), 2), "last_reminder": second}

    assert step(facts(debt(100), **twice), day) == expected


@pytest.mark.parametrize(
    ("land", "sent", "cut"),
    [
        ("SN", "2026-03-05", "2026-03-24"),
        # Good Friday and Easter Monday; the day after the eighth Werktag is a Friday.
        ("SN", "2026-03-20", "2026-04-13"),
        ("SN", "2026-03-24", "2026-04-14"),
        # Christmas and New Year, and in Bavaria Epiphany and its eve.
        ("SN", "2026-12-15", "2027-01-05"),
        ("BY", "2026-12-15", "2027-01-07"),
        # The eve of Buß- und Bettag, which only Saxony keeps.
        ("SN", "2026-10-29", "2026-11-19"),
        ("BY", "2026-10-29", "2026-11-17"),
    ],
)
def test_eight_full_werktage_and_no_cut_before_a_day_off(land, sent, cut):
    threat = letter("2026-02-17", "2026-02-23") if sent < "2026-08" else letter("2026-09-01", "2026-09-07")
    decision = decide(
        facts(debt(100), land=land, progress=Progress(Stage.THREATENED, threat=threat)), on(sent)
    )
    assert (decision.step, decision.is_due, decision.cut_on) == ("announce", True, on(cut))


def test_a_threat_lasts_six_months_and_the_time_under_an_agreement():
    stalled = Progress(Stage.THREATENED, threat=letter("2026-02-17", "2026-02-23"))
    assert step(facts(debt(100), progress=stalled), "2026-08-17") is None
    assert step(facts(debt(100), progress=stalled), "2026-08-18") == "step_back"
    assert (
        step(facts(debt(100), progress=replace(stalled, days_under_agreement=60)), "2026-08-18") == "announce"
    )


def test_no_threat_that_the_end_of_supply_would_void_at_once():
    policy = replace(POLICY, threat_weeks=0)
    business = facts(debt(100), **REMINDED, household=False, policy=policy, supply_end=on("2026-02-20"))
    assert step(business, "2026-02-10") is None


@pytest.mark.parametrize(
    ("day", "basic", "special", "pauses"),
    [
        ("2021-07-26", "A", "Vertrag", False),
        ("2021-11-30", "A", "41b", False),
        ("2021-12-01", "B", "41b", False),
        ("2022-12-23", "B", "41b", False),
        ("2022-12-24", "C", "118b", True),
        ("2024-04-30", "C", "118b", True),
        ("2024-05-01", "C", "41b", False),
        ("2024-06-20", "C", "41b", True),
        ("2025-04-30", "C", "41b", True),
        ("2025-12-22", "C", "41b", False),
        ("2025-12-23", "D", "D", False),
    ],
)
def test_the_regime_of_a_day(day, basic, special, pauses):
    laws = [
        regime_on(on(day), each, Commodity.GAS, household=True) for each in (Supply.BASIC, Supply.SPECIAL)
    ]
    assert [laws[0].name, laws[1].name, laws[0].pauses_rates] == [basic, special, pauses]


def test_an_order_under_the_old_law_is_checked_against_the_new():
    progress = Progress(
        Stage.ORDERED,
        threat=letter("2021-10-15", "2021-10-21"),
        announcement=letter("2021-11-18", "2021-11-24", "2021-11-30"),
        order=letter("2021-11-29", "2021-11-30", "2021-11-30"),
    )
    account = facts(debt(100, "2021-09-15"), progress=progress)
    assert (step(account, "2021-11-30"), step(account, "2021-12-01")) == ("await_cut", "step_back")


def test_interest_follows_the_base_rate_by_the_day(db):
    parts = interest.accruals(Decimal(1000), Period(on("2024-12-22"), on("2025-01-10")), 5, load_rates())
    # 1000 € × 8.37 % × 10/366, and × 7.27 % × 10/365
    assert [(str(each.percent.normalize()), str(each.amount)) for each in parts] == [
        ("8.37", "2.29"),
        ("7.27", "1.99"),
    ]
