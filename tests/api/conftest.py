import pytest
import time_machine

from tests.api.caller import Caller


@pytest.fixture
def api(office):
    with time_machine.travel("2026-02-10 10:00:15+01:00", tick=False):
        yield Caller(office)
