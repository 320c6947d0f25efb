"""Short ways to the one statement or transaction of a sample."""

import pytest

from zaehlwerk.core.errors import Refusal
from zaehlwerk.payments.statements.reader import read_statements


def statements(content):
    return read_statements(content if isinstance(content, bytes) else content.encode())


def statement(content):
    [only] = statements(content)
    return only


def transaction(content):
    [only] = statement(content).transactions
    return only


def refusal(content):
    with pytest.raises(Refusal) as caught:
        statements(content)
    return str(caught.value)
