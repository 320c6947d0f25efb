import pytest

from tests.dunning.debtor import Debtor
from tests.preloaded import office, preloaded_supplier  # noqa: F401


@pytest.fixture
def debtor(office):  # noqa: F811
    """In Grundversorgung since New Year 2026, with 100 € due on each 15th and nothing paid."""
    return Debtor(office)
