import pytest
import time_machine

from tests.clerk import Clerk


@pytest.fixture
def clerk(admin_client):
    with time_machine.travel("2026-02-10 10:00+01:00"):
        yield Clerk(admin_client)
