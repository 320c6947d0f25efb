"""The nightly run on PostgreSQL, through Redis and real Celery workers."""

import json
import os
import sys
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest

from tests.installation import Installation, free_port, wait_for_port
from tests.office import CASES

pytestmark = pytest.mark.services


@pytest.fixture
def database():
    url, name = os.environ["DATABASE_URL"], f"zaehlwerk_{uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield urlsplit(url)._replace(path=f"/{name}").geturl()
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def test_workers_bill_print_and_send_the_cases(database, tmp_path):
    port = free_port()
    site = Installation(tmp_path, DATABASE_URL=database, REDIS_URL=f"redis://127.0.0.1:{port}/0")
    site.run("migrate")
    site.run("load", "supplier", CASES / "supplier.toml")
    for kind in ("contracts", "readings", "calorific-values"):
        site.run("load", kind, CASES / f"{kind}.csv", "--date", "2026-02-10")

    without_redis = site.attempt("nightly", "--date", "2026-02-10")
    assert without_redis.returncode == 1
    assert "Redis ist nicht erreichbar" in without_redis.stderr

    worker = sys.executable, "-m", "celery", "-A", "zaehlwerk.config", "worker", "-c", "2", "-l", "info"
    with site.running("redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "") as redis:
        wait_for_port(port, redis)
        with site.running(*worker):
            summary = site.run("nightly", "--date", "2026-02-10")

    assert "Rechnungen: 18" in summary
    assert "Task nightly.chunk" in (tmp_path / "processes.log").read_text()
    accounts = site.accounts()
    for number, expected in json.loads((CASES / "expected.json").read_text()).items():
        assert [invoice["gross"] for invoice in accounts[number]["invoices"]] == [expected["gross"]]
        assert accounts[number]["letters"][0]["sent"] == "2026-02-10"
    site.run("audit")
