"""An `office` for modules of many small tests: its supplier is loaded once and taken back at the end."""

from io import StringIO

import pytest
from django.core.management import call_command
from django.db import transaction

from tests.office import CASES


@pytest.fixture(scope="module")
def preloaded_supplier(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        call_command("load", "supplier", str(CASES / "supplier.toml"), stdout=StringIO())
        yield
        transaction.set_rollback(True)


@pytest.fixture
def office(preloaded_supplier, empty_office):
    return empty_office
