"""Every door doubts the same readings. The meter stood at 19,282 five weeks ago and counts 10 kWh a day."""

import pytest

from tests.api.caller import Caller
from tests.clerk import text
from tests.visitor import HOUSEHOLD, TODAY, Visitor
from zaehlwerk.contracts.models import Concern, Contract
from zaehlwerk.metering.models import Reading, Register

STATES = [
    pytest.param(194820, "wären das 175.538 kWh", id="a decimal taken for a digit"),
    pytest.param(19100, "niedriger als der vom 06.01.2026 (19.282)", id="lower"),
    pytest.param(19630, None, id="as expected"),
]


@pytest.fixture
def contract(office):
    office.load("contracts", [office.row("A", "2026-01-01", "2026-12-31", **HOUSEHOLD)], "2026-01-01")
    office.read("A", "2026-01-06", 19282)
    return Contract.objects.get()


def is_stored(state):
    return Reading.objects.filter(value=state).exists()


def clerk_form(door, contract, state):
    register = Register.objects.get().pk
    return {
        "account": ("backoffice:account_zaehlerstand", [contract.pk], {f"register_{register}": state}),
        "list": ("admin:metering_reading_add", [], {"register": register, "value": state}),
        "move": (
            "backoffice:account_umzug",
            [contract.pk],
            {
                "received_on": TODAY,
                "last_day": TODAY,
                "waive_notice": "on",
                "reach": "none",
                "reading": state,
            },
        ),
    }[door]


@pytest.mark.parametrize(("state", "doubt"), STATES)
@pytest.mark.parametrize("door", ["account", "list"])
def test_a_clerk_is_asked_and_may_insist(contract, clerk, door, state, doubt):
    route, args, values = clerk_form(door, contract, state)
    values |= {"date": TODAY, "kind": "customer"}

    page = text(clerk.post(route, *args, **values))
    assert is_stored(state) == (doubt is None)
    if doubt:
        assert doubt in page
        clerk.insist(route, *args, **values)
        assert is_stored(state)


def test_the_reading_of_a_move_is_asked_about_too(contract, clerk):
    route, args, values = clerk_form("move", contract, 194820)

    assert "wären das 175.538 kWh" in text(clerk.post(route, *args, **values))


@pytest.mark.parametrize(("state", "doubt"), STATES)
def test_a_customer_is_asked_for_the_reason(contract, clerk, state, doubt):
    page = Visitor(contract).send("reading", stand_ET=state)

    assert (doubt or "ist gespeichert") in page
    assert is_stored(state) == (doubt is None)


@pytest.mark.parametrize(("state", "doubt"), STATES)
@pytest.mark.parametrize("door", ["file", "api"])
def test_where_nobody_can_be_asked_it_is_stored_and_a_clerk_looks(
    office, contract, clerk, door, state, doubt
):
    if door == "file":
        office.read("A", TODAY, state)
    else:
        Caller(office).create("readings", {"meter": "Z-A", "date": TODAY, "values": {"ET": str(state)}})

    assert is_stored(state)
    assert [doubt in each.text for each in Concern.objects.all()] == ([True] if doubt else [])


def test_an_installation_of_the_meter_that_is_already_there_is_asked_about(contract, clerk):
    page = clerk.act(
        "A", "zaehlerstand", kind="installation", **{f"register_{Register.objects.get().pk}": 19630}
    )

    assert ("hing schon vor diesem Tag dort" in page, is_stored(19630)) == (True, False)


@pytest.mark.parametrize(("last", "meant"), [("5600", "5936"), ("5,6", "5.936")])
def test_the_last_state_settles_what_a_point_means(office, clerk, last, meant):
    office.load("contracts", [office.row("A", "2026-01-01", "2026-12-31")], "2026-01-01")
    office.read("A", "2026-02-09", last)
    values = {"date": TODAY, "kind": "customer", f"register_{Register.objects.get().pk}": "5.936"}

    clerk.insist("backoffice:account_zaehlerstand", Contract.objects.get().pk, **values)

    assert is_stored(meant)
