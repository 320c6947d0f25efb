import pytest

from tests.dunning.debtor import Debtor


@pytest.fixture
def debtor(office):
    """In Grundversorgung since New Year 2026, with 100 € due on each 15th and nothing paid."""
    return Debtor(office)
