from decimal import Decimal

import pytest

from tests.office import on
from tests.visitor import Visitor, billed, threatened
from zaehlwerk.contracts.models import Concern
from zaehlwerk.core import german
from zaehlwerk.core.models import GridOperator
from zaehlwerk.dunning import disconnection
from zaehlwerk.ledger.models import Arrangement


def stage(office):
    return (office.account("A")["dunning"] or {}).get("stage")


@pytest.fixture
def debtor(office, clock):
    clock.move_to("2026-02-24 10:00+01:00")
    return Visitor(threatened(office))


@pytest.fixture
def before_the_cut(office, clock):
    GridOperator.objects.update(email="sperre@netz.example")
    contract = threatened(office)
    for day in ("2026-03-16", "2026-04-07"):
        office.night(day, only="installments,dunning,documents")
    clock.move_to("2026-04-07 10:00+02:00")
    disconnection.approve(contract.pk, on("2026-04-07"))
    office.night("2026-04-07", only="documents")
    assert stage(office) == "ordered"
    return Visitor(contract)


def test_the_page_names_the_debt_and_the_day_that_the_announcement_will_name(office, debtor):
    page = debtor.read("arrears")
    office.night("2026-03-16", since="2026-03-09", only="dunning,documents")

    assert "Sperrandrohung (PDF)" in page
    assert f"Frühestens am {german.day(on(office.account('A')['dunning']['earliest_cut']))}" in page
    assert "Sperre ist angedroht" in debtor.read("overview")


def test_an_agreement_runs_as_long_as_chosen_within_the_law(office, debtor):
    form = debtor.get("agreement").context["form"]
    assert [months for months, _ in form.fields["months"].choices] == list(range(12, 25))
    assert "Bitte prüfen Sie" in debtor.send("agreement", months=6)

    page = debtor.send("agreement", months=15)

    schedule = Arrangement.objects.get(kind="avoidance").schedule
    assert (len(schedule), sum(amount for _, amount in schedule)) == (15, Decimal(form["debt"].value()))
    assert stage(office) == "agreement"
    assert "Ihre Vereinbarung läuft" in page
    assert "Ihre Abwendungsvereinbarung" in debtor.read("postbox")
    assert "nicht online schließen" in debtor.read("agreement")


def test_nobody_agrees_to_a_sum_that_they_were_not_shown(office, debtor):
    shown = debtor.get("agreement").context["form"]["debt"].value()
    office.pay("A", "2026-02-24", 100)

    form = debtor.post("agreement", months=12, debt=shown).context["form"]

    assert stage(office) == "threatened"
    debtor.post("agreement", months=12, debt=form["debt"].value())
    assert stage(office) == "agreement"


def test_a_written_offer_is_in_the_postbox_at_once(office, debtor):
    debtor.send("offer")

    assert (
        debtor.get("letter", debtor.contract.documents.get(kind="agreement_offer").pk)
        .getvalue()
        .startswith(b"%PDF")
    )
    assert stage(office) == "threatened"


@pytest.mark.parametrize("page", ["agreement", "hardship", "dispute"])
def test_each_way_out_calls_the_grid_operator_back_at_once(office, before_the_cut, mailoutbox, page):
    erika, values = before_the_cut, {"text": "Unser Sohn braucht nachts ein Beatmungsgerät.", "agreed": "on"}
    if page == "dispute":
        office.pay("A", "2026-04-07", 300, "Abschlag")
    mailoutbox.clear()

    erika.send(page, *[erika.contract.bills.get().pk] * (page == "dispute"), **values)

    assert stage(office) != "ordered"
    assert ["sperre@netz.example"] in [each.to for each in mailoutbox]
    assert not erika.contract.events.filter(text__contains="Beatmung").exists()


def test_hardship_bars_the_cut_and_reaches_a_clerk(office, debtor):
    page = debtor.send("hardship", text="Ich bin schwer krank.", agreed="on")
    office.night("2026-03-16")

    assert "Zurzeit sperren wir nicht" in page
    assert stage(office) == "threatened"
    assert "schwer krank" in Concern.objects.get(kind="hardship", closed_on=None).text


def test_a_sondervertrag_has_no_agreement_by_right_but_may_ask(office, clock):
    clock.move_to("2026-02-24 10:00+01:00")
    erika = Visitor(threatened(office, Tarif="strom-natur"))

    assert "nicht online schließen" in erika.read("agreement")
    erika.send("rates", text="50 Euro im Monat")
    assert Concern.objects.get(kind="rates").text == "50 Euro im Monat"


def test_a_dispute_holds_the_named_part_and_is_answered_in_four_weeks(office):
    erika = Visitor(billed(office))

    page = erika.send(
        "dispute", erika.contract.bills.get().pk, text="Der Endstand war 4150, nicht 4650.", amount="195"
    )

    assert "ruhen 195,00 €" in page
    assert Concern.objects.get(kind="complaint").due_on == on("2026-03-10")
    assert erika.get("account").context["payable"] == Decimal(office.account("A")["balance"]) - 195


def test_complaint_and_meter_test_reach_a_clerk(erika):
    assert "bis zum 10.03.2026" in erika.send("complaint", text="Niemand geht ans Telefon.")
    assert "Bitte prüfen Sie" in erika.send("meter_test")
    erika.send("meter_test", agreed="on")

    assert "läuft schon" in erika.send("meter_test", agreed="on")
    assert sorted(each.kind for each in Concern.objects.all()) == ["complaint", "meter_test"]
