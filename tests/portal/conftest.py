import pytest
import time_machine

from tests.visitor import TODAY, Visitor, household


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(f"{TODAY} 10:00+01:00") as traveller:
        yield traveller


@pytest.fixture
def guest(office):
    return Visitor()


@pytest.fixture
def erika(office):
    return Visitor(household(office))
