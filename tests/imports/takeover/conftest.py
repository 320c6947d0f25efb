import pytest

from tests.imports.takeover.old_system import TARIFFS, Switch


@pytest.fixture
def switch(office):
    switch = Switch(office.folder)
    switch.load("supplier", TARIFFS)
    return switch
