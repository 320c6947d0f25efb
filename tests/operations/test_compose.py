"""No container runs here: the file is validated, and its commands run as plain processes."""

import json
import os
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from urllib.request import Request, urlopen

import pytest
import yaml

from tests.installation import Installation, eventually, free_port, wait_for_port
from tests.office import CASES

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
PRODUCTION = {
    "SECRET_KEY": "nur-zum-test-0123456789-abcdefghijklmnopqrstuvwxyz-ABC",
    "ALLOWED_HOSTS": "kunden.example",
    "EMAIL_URL": "dummymail://",
    "ZAEHLWERK_PRODUCTION": "true",
}


def follows_the_specification(path):
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", path]
    return not subprocess.run(check, capture_output=True).returncode


def test_the_file_follows_the_compose_specification(tmp_path):
    original, misspelt = ROOT / "docker-compose.yml", tmp_path / "docker-compose.yml"
    misspelt.write_text(original.read_text().replace("healthcheck:", "health_check:"))

    assert follows_the_specification(original)
    assert not follows_the_specification(misspelt)


@pytest.mark.parametrize("lacking", ["SECRET_KEY", "ALLOWED_HOSTS", "EMAIL_URL"])
def test_production_refuses_to_start_without(lacking, tmp_path):
    result = Installation(tmp_path, **PRODUCTION | {lacking: ""}).attempt("migrate")

    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert f"Im Betrieb fehlt: {lacking}" in result.stderr


def test_production_passes_djangos_checks_and_has_no_demo(tmp_path):
    site = Installation(tmp_path, **PRODUCTION)

    assert "no issues" in site.run("check", "--deploy", "--fail-level", "WARNING")
    assert "keine Demo" in site.attempt("demo", "--no-serve").stderr


@pytest.mark.services
def test_its_commands_serve_pages_pass_their_health_checks_and_bill_the_cases(new_database, tmp_path):
    port = free_port()
    site = Installation(
        tmp_path,
        **PRODUCTION,
        DATABASE_URL=new_database(),
        GUNICORN_CMD_ARGS=f"--bind 127.0.0.1:{port}",
        PATH=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    )
    own = {name: service for name, service in SERVICES.items() if "build" in service}

    def is_healthy(service):
        kind, *command = (
            word.replace("$$", "$").replace(":8000", f":{port}") for word in service["healthcheck"]["test"]
        )
        return not subprocess.run(
            command, shell=kind == "CMD-SHELL", env=site.environment, capture_output=True
        ).returncode

    site.run(*own.pop("migrate")["command"][1:])
    site.run("load", "supplier", CASES / "supplier.toml")
    for kind in ("contracts", "readings", "calorific-values"):
        site.run("load", kind, CASES / f"{kind}.csv", "--date", "2026-02-10")
    site.environment["REDIS_URL"] = f"redis://127.0.0.1:{free_port()}/0"
    assert "Redis ist nicht erreichbar" in site.attempt("nightly", "--date", "2026-02-10").stderr
    assert [is_healthy(own[name]) for name in ("web", "beat")] == [False, False]
    beat = own.pop("beat")

    with site.with_redis(), ExitStack() as stack:
        processes = {name: stack.enter_context(site.running(*each["command"])) for name, each in own.items()}
        wait_for_port(port, processes["web"])
        for service in own.values():
            eventually(lambda service=service: "healthcheck" not in service or is_healthy(service))
        proxied = {"Host": "kunden.example", "X-Forwarded-Proto": "https"}
        page = urlopen(Request(f"http://127.0.0.1:{port}/", headers=proxied))
        assert "max-age" in page.headers["Strict-Transport-Security"]
        assert "Rechnungen: 18" in site.run("nightly", "--date", "2026-02-10")
        accounts = site.accounts()
        site.run("audit")
        # Last, because it may start the run of the real today.
        processes["beat"] = stack.enter_context(site.running(*beat["command"]))
        eventually(lambda: is_healthy(beat))
        assert [name for name, process in processes.items() if process.poll() is not None] == []

    for number, expected in json.loads((CASES / "expected.json").read_text()).items():
        assert [invoice["gross"] for invoice in accounts[number]["invoices"]] == [expected["gross"]]
        assert accounts[number]["letters"][0]["sent"] == "2026-02-10"


def test_each_documented_variable_reaches_every_container():
    rows = re.findall(r"^\| (`[^|]+)", (ROOT / "docs" / "operations.md").read_text(), re.MULTILINE)
    documented = {name for row in rows for name in re.findall(r"`([A-Z_]+)`", row)}
    read = set(re.findall(r'env\.\w+\("([A-Z_]+)"', (ROOT / "zaehlwerk/config/settings.py").read_text()))
    # The image sets the first two, and production refuses the third.
    passed_on = documented - {"ZAEHLWERK_HOME", "ZAEHLWERK_PRODUCTION", "ZAEHLWERK_DEBUG"}

    assert read == documented
    for service in filter(lambda each: "build" in each, SERVICES.values()):
        assert set(service["environment"]) == passed_on
        for name in passed_on - {"DATABASE_URL", "REDIS_URL"}:
            assert service["environment"][name].startswith(f"${{{name}:")
