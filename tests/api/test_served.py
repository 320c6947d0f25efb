"""Two server processes on a database of their own: PostgreSQL if DATABASE_URL is set."""

import json
import os
import re
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, nullcontext
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.conftest import CHROMIUM
from tests.installation import Installation, free_port, own_database, wait_for_port
from tests.office import CASES

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with own_database() if os.environ.get("DATABASE_URL") else nullcontext("") as url:
        site = Installation(tmp_path_factory.mktemp("api"), DATABASE_URL=url, PYTHONPATH=str(ROOT))
        site.run("migrate")
        site.run("load", "supplier", CASES / "supplier.toml")
        site.run("load", "contracts", CASES / "contracts.csv", "--date", "2026-02-10")
        site.port = free_port()
        site.address = f"http://127.0.0.1:{site.port}/api/v1"
        options = f"--bind 127.0.0.1:{site.port} --workers 2 --threads 4 --preload".split()
        with site.running(sys.executable, "-m", "gunicorn", *options, "zaehlwerk.config.wsgi") as server:
            wait_for_port(site.port, server)
            yield site


def issue(site, *options):
    return site.run("token", "issue", "Kasse", *options).strip()


def call(site, secret, method, address, body=None, key="k"):
    headers = {
        "Authorization": f"Bearer {secret}",
        "Content-Type": "application/json",
        "Idempotency-Key": key,
    }
    with closing(HTTPConnection("127.0.0.1", site.port, timeout=120)) as connection:
        connection.request(method, f"/api/v1/{address}", body, headers)
        response = connection.getresponse()
        return response.status, json.load(response)


def together(count, job):
    with ThreadPoolExecutor(8) as pool:
        return list(pool.map(job, range(count)))


def test_the_example_in_the_docs_gives_the_answers_that_it_shows(site):
    [script] = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / "api.md").read_text(), re.DOTALL)
    shown = [json.loads(line) for line in re.findall(r"^#> (.*)", script, re.MULTILINE)]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    variables = site.environment | {"API": site.address, "PATH": path, "no_proxy": "127.0.0.1"}

    output = subprocess.check_output(["sh", "-ec", script], env=variables, cwd=site.folder, text=True)

    answers = [json.loads(line) for line in output.splitlines()]
    assert len(shown) == 6
    assert [{name: got.get(name) for name in each} for each, got in zip(shown, answers, strict=True)] == shown


def test_twins_that_arrive_together_are_carried_out_once(site):
    secret = issue(site, "payments:write", "readings:write", "accounts:read")

    def pay(key, amount):
        body = json.dumps({"contract": "V02", "date": "2026-02-10", "amount": amount})
        return call(site, secret, "POST", "payments", body, key)

    def read(value):
        body = json.dumps({"meter": "Z02-0", "date": "2026-02-10", "values": {"ET": value}})
        return call(site, secret, "POST", "readings", body, f"reading-{value}")

    twins = together(24, lambda index: pay(f"twin-{index // 8}", 10))
    assert Counter(status for status, _ in twins) == {201: 24}
    assert len({body["id"] for _, body in twins}) == 3
    for rivals in (together(8, lambda index: pay("rival", index + 1)), together(8, read)):
        assert Counter(status for status, _ in rivals) == {201: 1, 409: 7}
    assert len(call(site, secret, "GET", "accounts/V02")[1]["payments"]) == 4

    status, body = call(site, secret, "POST", "payments", iter([b"{}"]))
    assert (status, body["code"]) == (411, "length_required")


def test_the_processes_share_one_limit(site):
    secret = issue(site, "customers:read", "--per-minute", "3")

    first = int(time.time() // 60)
    statuses = Counter(together(24, lambda _: call(site, secret, "GET", "customers/K01")[0]))
    minutes = int(time.time() // 60) - first + 1

    assert statuses.keys() == {200, 429}
    assert 3 <= statuses[200] <= 3 * minutes


@pytest.mark.browser
@pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="Chromium is not installed")
def test_the_docs_page_makes_a_call_under_its_policy_and_loads_nothing_from_elsewhere(site):
    secret, hosts, complaints = issue(site, "customers:read"), set(), []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
        page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
        assert "default-src 'self'" in page.goto(f"{site.address}/docs").headers["content-security-policy"]
        page.get_by_role("button", name="Authorize", exact=True).click()
        page.locator(".modal-ux input").fill(secret)
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Close").last.click()
        page.get_by_text("List Customers").click()
        page.get_by_role("button", name="Try it out").click()
        page.get_by_role("button", name="Execute").click()
        expect(page.locator(".live-responses-table")).to_contain_text("Jürgen", timeout=60_000)

    assert (hosts - {None}, complaints) == ({"127.0.0.1"}, [])
