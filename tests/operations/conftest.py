from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from tests.installation import own_database


@pytest.fixture(scope="module")
def new_database():
    """Makes PostgreSQL databases, empty or as a copy of another, and returns their URLs."""
    with ExitStack() as stack:
        yield lambda *like: stack.enter_context(own_database(*(urlsplit(url).path[1:] for url in like)))
