from io import StringIO

import pytest
from django.core.management import call_command
from django.db import transaction

from tests.dunning.debtor import Debtor
from tests.office import CASES


@pytest.fixture(scope="package")
def supplier(django_db_setup, django_db_blocker):
    """Loaded once for all tests of dunning, and taken back after them."""
    with django_db_blocker.unblock(), transaction.atomic():
        call_command("load", "supplier", str(CASES / "supplier.toml"), stdout=StringIO())
        yield
        transaction.set_rollback(True)


@pytest.fixture
def office(supplier, empty_office):
    return empty_office


@pytest.fixture
def debtor(office):
    """In Grundversorgung since New Year 2026, with 100 € due on each 15th and nothing paid."""
    return Debtor(office)
