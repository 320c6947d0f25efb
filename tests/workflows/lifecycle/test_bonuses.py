"""Bonuses, and the change of tariff."""

from decimal import Decimal

import pytest

from tests.desk import last_bill, lines
from tests.office import on
from zaehlwerk.tariffs.models import Bonus, Tariff


def switch(desk, today, contract, code, **values):
    with desk.at(today) as clerk:
        return clerk.act(contract.number, "tarifwechsel", tariff=Tariff.objects.get(code=code).pk, **values)


def test_the_sofortbonus_is_paid_once_on_the_sixtieth_day_with_its_vat(desk):
    contract = desk.sign("gas-online")
    for day in ("2025-03-31", "2025-04-01", "2025-04-02"):
        desk.night(day, only="contracts")

    bonus = contract.entries.get(kind="bonus")
    assert (bonus.date, bonus.taxes) == (on("2025-04-01"), [["19", "-50.42", "-9.58"]])
    assert "Sofortbonus: 60,00 €" in desk.said(contract, "bonus")
    desk.audit()


@pytest.mark.parametrize(("values", "paid"), [({"reason": "cause"}, 1), ({"reason": "supplier_cause"}, 0)])
def test_it_is_lost_only_through_the_customers_doing(desk, values, paid):
    contract = desk.sign("gas-online")
    desk.act("2025-03-03", contract, "kuendigung", grounds="Schwerer Verstoß.", **values)
    desk.night("2025-04-02", only="contracts")
    assert contract.entries.filter(kind="bonus").count() == paid


def test_a_voucher_is_a_task_for_a_clerk_and_no_posting(desk):
    Bonus.objects.filter(kind="instant").update(kind="voucher")
    contract = desk.sign("gas-online")
    desk.night("2025-04-01", only="contracts")
    assert "ist erledigt" in desk.post("2025-04-02", "backoffice:concern", contract.concerns.get().pk)
    assert not contract.entries.exists()


def test_a_neukundenbonus_credited_early_is_reclaimed_on_an_early_exit(desk):
    Tariff.objects.filter(code="gas-online").update(calendar_year=True)
    contract = desk.sign("gas-online")
    desk.shows(contract, "2025-12-31", 1500)
    desk.night("2026-01-02", only="billing")
    assert lines(last_bill(contract), "Neukundenbonus") == [-100]

    desk.act("2026-01-02", contract, "umzug", last_day="2026-01-20", reach="none")
    desk.shows(contract, "2026-01-20", 1700)
    desk.night("2026-01-21", only="billing")
    assert lines(last_bill(contract), "Neukundenbonus entfällt") == [100]
    desk.audit()


def test_a_bonus_follows_the_vat_rates_of_the_supply(desk):
    contract = desk.sign("gas-online", "2024-01-02", "2024-02-01")
    for day, value in (("2024-03-31", 500), ("2024-12-31", 1500), ("2025-01-31", 1800)):
        desk.shows(contract, day, value)
    desk.night("2025-07-01", only="billing")

    shares = [
        each for each in last_bill(contract).document.content["bill"]["lines"] if "bonus" in each["name"]
    ]
    gross = {
        Decimal(each["vat_rate"]): float(each["net"]) * (1 + float(each["vat_rate"]) / 100) for each in shares
    }
    # The supply costs 529.04 € at 7 % and 1,602.49 € at 19 %.
    assert gross == {7: pytest.approx(-29.54, abs=0.02), 19: pytest.approx(-89.46, abs=0.02)}


@pytest.mark.parametrize(("end", "credited"), [("2026-01-30", []), ("2026-01-31", [Decimal("-42.02")])])
def test_the_treuebonus_takes_twelve_whole_months(desk, end, credited):
    contract = desk.sign("strom-natur")
    desk.act("2026-01-05", contract, "umzug", last_day=end, reach="none")
    desk.shows(contract, end, 2500)
    desk.night("2026-02-02", only="billing")
    assert lines(last_bill(contract), "Treuebonus") == credited


@pytest.mark.parametrize(("start", "promised"), [("2025-09-01", 0), ("2025-11-01", 1)])
def test_it_is_not_promised_to_someone_supplied_there_just_before(desk, start, promised):
    home = desk.home()
    before = desk.sign("strom-basis", **home)
    desk.act("2025-03-03", before, "kuendigung", reason="ordinary", wished_end="2025-03-31")
    assert desk.sign("strom-natur", "2025-08-01", start, **home).bonuses.count() == promised


def test_a_change_of_tariff_is_one_bill_with_slices(desk):
    contract = desk.sign("strom-basis")
    assert "frühestens ab dem 19.08.2025" in switch(
        desk, "2025-08-04", contract, "strom-natur", day="2025-08-18"
    )
    assert "gilt ab dem 01.09.2025" in switch(desk, "2025-08-04", contract, "strom-natur", day="2025-09-01")
    assert "schon ein Wechsel vereinbart" in switch(desk, "2025-08-05", contract, "strom-waerme")
    assert "Laufzeit bis 31.08.2026" in desk.said(contract, "confirmation")
    for day, value in (("2025-08-31", 1000), ("2025-12-31", 1800), ("2026-01-31", 2000)):
        desk.shows(contract, day, value)
    desk.night("2026-02-02")

    bill = contract.bills.get()
    assert (lines(bill, "Arbeitspreis")[0], sum(lines(bill, "Arbeitspreis")[1:])) == (332, 249)
    assert sum(lines(bill, "Stromsteuer")) == Decimal("20.50")
    assert all(name in desk.said(contract, "invoice") for name in ("Strom Basis", "Strom Natur"))
    desk.audit()


def test_no_month_has_two_abschlaege_when_the_due_day_changes(desk):
    contract = desk.sign("strom-natur")
    switch(desk, "2025-03-03", contract, "strom-basis", day="2025-05-01", waive_term="on")
    desk.night("2025-06-15", only="installments")
    days = [str(each.due_date) for each in contract.entries.order_by("due_date")]
    assert days[-3:] == ["2025-04-01", "2025-05-15", "2025-06-15"]


def test_the_old_tariffs_bonus_and_price_change_lapse_with_it(desk):
    told, untold = desk.sign("strom-natur"), desk.sign("strom-natur")
    switch(desk, "2025-03-03", untold, "strom-basis", day="2025-05-01", waive_term="on")
    desk.publish("2025-03-04", "strom-natur", "2025-06-01")
    desk.night("2025-03-04")
    switch(desk, "2025-03-05", told, "strom-basis", day="2025-05-01", waive_term="on")

    assert told.bindings.get().standing == untold.bindings.get().standing == "void"
    assert not untold.documents.filter(kind="price_change").exists()
    assert "entfällt: Treuebonus über 50,00 €" in desk.said(told, "confirmation")
    desk.night("2025-05-01", only="contracts")
    desk.act("2025-05-02", told, "kuendigung", reason="ordinary")
    desk.act("2025-05-03", told, "kuendigung-ruecknahme")
    assert not told.bonuses.exists()
