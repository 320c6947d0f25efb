import os
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest


@contextmanager
def _database(template="template1"):
    url, name = os.environ["DATABASE_URL"], f"zaehlwerk_{uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="module")
def new_database():
    """Makes PostgreSQL databases, empty or as a copy of another, and returns their URLs."""
    with ExitStack() as stack:
        yield lambda *like: stack.enter_context(_database(*(urlsplit(url).path[1:] for url in like)))
