"""Whatever goes wrong in a night, each bill, fee and debit ends up there exactly once."""

import json
import os
import shutil
import signal
from contextlib import ExitStack, contextmanager

import psycopg
import pytest
import redis

from tests.installation import WORKER, Installation, eventually, free_port
from tests.office import CASES, Office, with_mandate

pytestmark = pytest.mark.services
TONIGHT = "2026-02-10"


@pytest.fixture(scope="module")
def eve(new_database, tmp_path_factory):
    """POST and MAIL await a bill and TWO its second. DEBIT owes two Abschläge, LATE is to be reminded."""
    folder = tmp_path_factory.mktemp("eve")
    site, office = Installation(folder, DATABASE_URL=new_database()), Office(folder)
    billed, running = ("2025-02-01", "2026-01-31"), ("2026-01-01", "2026-12-31")
    rows = [
        office.row("POST", *billed, Abschlag=0),
        office.row("MAIL", *billed, Abschlag=0, Versand="E-Mail", **{"E-Mail": "kunde@post.example"}),
        office.row("TWO", "2024-02-01", "2025-01-31", Abschlag=0),
        office.row("DEBIT", *running, Abschlag=80, **with_mandate("DEBIT")),
        office.row("LATE", *running, Abschlag=40),
    ]
    readings = [
        {"Zählernummer": f"Z-{name}", "Datum": day, "Stand": value, "Art": kind}
        for name, day, value, kind in [
            *((row["Vertragskonto"], row["Lieferbeginn"], 1000, "Einzug") for row in rows),
            ("POST", "2026-01-31", 3500, "Ablesung"),
            ("MAIL", "2026-01-31", 3500, "Ablesung"),
            ("TWO", "2025-01-31", 3500, "Ablesung"),
            ("TWO", "2026-01-31", 6000, "Ablesung"),
        ]
    ]
    site.run("migrate")
    site.run("load", "supplier", CASES / "supplier.toml")
    site.run("load", "contracts", office.file(rows), "--date", "2026-01-02")
    site.run("load", "readings", office.file(readings), "--date", TONIGHT)
    site.run("nightly", "--date", "2026-01-14", "--only", "contracts,billing,installments")
    return site


class Night:
    def __init__(self, site, stack):
        self.site, self.stack = site, stack
        self.sql = stack.enter_context(psycopg.connect(site.environment["DATABASE_URL"], autocommit=True))
        self.queue = redis.Redis.from_url(site.environment["REDIS_URL"])

    def start(self, *arguments):
        return self.stack.enter_context(self.site.running(*self.site.program, *map(str, arguments)))

    def run(self, day=TONIGHT):
        return self.start("nightly", "--date", day)

    def worker(self):
        return self.stack.enter_context(self.site.running(*WORKER, "-c", "2"))

    @contextmanager
    def held_in_mid_chunk(self):
        """Billing stops with its numbers drawn and its entries written, just before it stores the bills."""
        with psycopg.connect(self.site.environment["DATABASE_URL"]) as holder:
            holder.execute("LOCK TABLE billing_bill IN EXCLUSIVE MODE")
            yield

    def wait_until_blocked(self, count):
        blocked = (
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type "
            "= 'Lock'"
        )
        eventually(lambda: self.sql.execute(blocked).fetchone()[0] >= count)

    def let_patience_run_out(self):
        self.sql.execute("UPDATE workflows_run SET moved_at = moved_at - interval '1 hour'")

    def ends_well(self, *processes, bills_of_two=2):
        assert [process.wait(300) for process in processes] == [0] * len(processes)
        accounts = self.site.accounts()
        numbers = sorted(bill["number"] for account in accounts.values() for bill in account["invoices"])
        assert numbers == [f"R2026-{n + 1:06}" for n in range(2 + bills_of_two)]
        assert [len(accounts[name]["invoices"]) for name in ("POST", "MAIL")] == [1, 1]
        assert [item["kind"] for item in accounts["LATE"]["items"]].count("fee") == 1
        debits = "SELECT sum(total) FROM payments_instruction WHERE direction = 'debit'"
        assert self.sql.execute(debits).fetchone()[0] == 2 * 80
        assert all(
            letter["sent"] for name in ("POST", "MAIL", "LATE") for letter in accounts[name]["letters"]
        )
        assert self.mails().count("To: kunde@post.example") == 1
        self.site.run("audit")
        return accounts

    def mails(self):
        return "".join(path.read_text() for path in self.site.home.glob("mail/*"))


@pytest.fixture
def night(eve, new_database, tmp_path):
    site = Installation(tmp_path, DATABASE_URL=new_database(eve.environment["DATABASE_URL"]))
    shutil.copytree(eve.home, site.home)
    with site.with_redis(), ExitStack() as stack:
        yield Night(site, stack)


def test_a_worker_is_killed_in_mid_chunk(night):
    with night.held_in_mid_chunk():
        doomed, run = night.worker(), night.run()
        night.wait_until_blocked(1)
        os.killpg(doomed.pid, signal.SIGKILL)
    night.worker()
    night.let_patience_run_out()
    night.ends_well(run)


def test_redis_is_emptied(night):
    run = night.run()
    eventually(lambda: night.queue.llen("posting"))
    night.queue.flushall()
    night.worker()
    night.let_patience_run_out()
    night.ends_well(run)


def test_a_task_is_delivered_twice(night):
    with night.held_in_mid_chunk():
        night.worker()
        run = night.run()
        night.wait_until_blocked(1)
        # As when the visibility timeout runs out: what is not yet acknowledged is queued again.
        for message, *_ in map(json.loads, night.queue.hvals("unacked")):
            night.queue.rpush("posting", json.dumps(message))
        night.wait_until_blocked(2)
    night.ends_well(run)


def test_two_runs_at_once(night):
    with night.held_in_mid_chunk():
        night.worker()
        runs = night.run(), night.run()
        night.wait_until_blocked(2)
    night.ends_well(*runs)


def test_a_payment_races_the_run(night, tmp_path):
    file = Office(tmp_path).file([{"Vertragskonto": "POST", "Datum": TONIGHT, "Betrag": 100}])
    with night.held_in_mid_chunk():
        night.worker()
        run = night.run()
        night.wait_until_blocked(1)
        payment = night.start("load", "payments", file, "--date", TONIGHT)
        night.wait_until_blocked(2)
    account = night.ends_well(run, payment)["POST"]
    assert [each["amount"] for each in account["payments"]] == ["100.00"]
    assert float(account["balance"]) == pytest.approx(float(account["invoices"][0]["gross"]) - 100)


STORNO = f"""
from datetime import date
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill
today = date.fromisoformat("{TONIGHT}")
first = Bill.objects.filter(number="R2026-000001")
ids = list(first.values_list("contract", flat=True))
correction = corrections.propose(first, "Probe", today, traceable=True)
corrections.work(ids, today)
corrections.release(correction)
corrections.work(ids, today)
"""


def test_a_storno_races_the_run(night):
    with night.held_in_mid_chunk():
        night.worker()
        run = night.run()
        night.wait_until_blocked(1)
        storno = night.start("shell", "-c", STORNO)
        night.wait_until_blocked(2)
    # Both of its bills are cancelled and billed again.
    bills = night.ends_well(run, storno, bills_of_two=6)["TWO"]["invoices"]
    assert [each["end"] for each in bills if each["kind"] == "annual" and not each["cancelled"]] == [
        "2025-01-31",
        "2026-01-31",
    ]


def test_the_mail_server_is_down(night):
    with night.site.running(*WORKER, "-c", "2", EMAIL_URL=f"smtp://127.0.0.1:{free_port()}"):
        assert night.run().wait(300) == 0
    account = night.site.accounts()["MAIL"]
    assert ([each["reason"] for each in account["clarifications"]], account["letters"][0]["sent"]) == (
        ["dispatch_failed"],
        None,
    )

    night.worker()
    assert night.ends_well(night.run())["MAIL"]["clarifications"] == []


def test_the_storage_is_full(night):
    # No file may grow beyond 16 kB, which takes a mail but no PDF.
    with night.site.running("prlimit", "--fsize=16000", *WORKER, "-c", "2"):
        failed = night.site.attempt("nightly", "--date", TONIGHT)
    assert (failed.returncode, "Ablage" in failed.stderr) == (1, True)
    assert "Der Nachtlauf braucht Hilfe" in night.mails().replace("_", " ")

    night.worker()
    night.ends_well(night.run())


def test_a_night_is_missed(night):
    night.worker()
    night.ends_well(night.run("2026-02-12"))
