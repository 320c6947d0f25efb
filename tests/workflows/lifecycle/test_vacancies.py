"""Leerstand, and a move that is reported late."""

import pytest

from tests.clerk import text
from tests.desk import NEW_ADDRESS
from tests.office import on
from tests.visitor import household
from zaehlwerk.contracts.models import Order
from zaehlwerk.customers.models import Customer, SupplyPoint
from zaehlwerk.metering.models import Reading
from zaehlwerk.workflows.lifecycle import orders

OWNER = {"name": "Vermieter", "street": "Markt", "house_number": "3", "postcode": "01067", "city": "Dresden"}


@pytest.fixture
def left(office, clerk):
    contract = household(office, Wohnung="EG")
    clerk.act("A", "umzug", last_day="2026-02-28", reach="none", **NEW_ADDRESS)
    return contract


def listed(clerk):
    return [each.number for each in clerk.get("backoffice:vacancies").context["page"]]


def test_one_click_supplies_the_owner_until_the_next_tenant(left, clerk):
    point = left.supply_point
    point.owner = Customer.objects.create(number="E-1", **OWNER)
    point.save()
    assert listed(clerk) == ["A"]

    page = text(clerk.post("backoffice:account_leerstand", left.pk, wish="list"))

    assert "Vermieter wird ab dem 01.03.2026" in page
    assert listed(clerk) == []
    order = Order.objects.create(
        kind="move_in", tariff=left.tariff, received_on=on("2026-03-10"), name="Neu", malo_id=point.malo_id,
        meter_number="Z-A", expected_kwh=2000, wished_start=on("2026-04-01"),
        **{name: getattr(point, name) for name in orders.ADDRESS},
    )  # fmt: skip
    orders.accept(order.pk, on("2026-03-10"))
    assert point.owner.contracts.get().supply_end == on("2026-03-31")


def test_an_unknown_owner_is_asked_for_and_kept(left, clerk):
    assert "Bitte den Eigentümer angeben" in clerk.act("A", "leerstand")

    clerk.act("A", "leerstand", **OWNER)

    assert SupplyPoint.objects.get().owner.contracts.get().supply_start == on("2026-03-01")
    assert "folgt kein Leerstand" in clerk.act("A", "leerstand")


def test_a_customer_who_has_only_switched_leaves_no_empty_flat(office, clerk):
    household(office)
    clerk.act("A", "kuendigung", reason="ordinary")

    assert "vermutlich liefert dort jetzt ein anderer" in clerk.act("A", "leerstand", **OWNER)


def test_a_late_move_takes_the_handover_writes_to_the_new_address_and_waits_for_its_reading(office, clerk):
    contract = household(office)

    page = clerk.act("A", "umzug", handed_over_on="2026-01-31", reading=1310, reach="none", **NEW_ADDRESS)

    # § 20(1) StromGVV: two weeks from 10 February.
    assert "Die Lieferung endet hier am 24.02.2026" in page
    assert "Am Anger 7" in office.letter("A", "termination")
    assert Reading.objects.get(date="2026-01-31").value == 1310
    office.night("2026-02-26")
    assert not contract.bills.exists()
    office.read("A", "2026-02-24", 1315)
    office.night("2026-02-27")
    assert contract.bills.values_list("kwh", "estimated").get() == (315, False)
