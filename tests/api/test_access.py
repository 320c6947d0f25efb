import re
from hashlib import sha256

import pytest
import time_machine
from django.core.management import CommandError

from tests.api.caller import Caller, error
from tests.clerk import text
from zaehlwerk.api.models import Scope, Token


def operations(client):
    for address, methods in client.get("/api/v1/openapi.json").json()["paths"].items():
        for method in methods:
            yield method, re.sub(r"\{\w+\}", "1", address)


def test_no_operation_answers_without_a_token_even_to_a_clerk(admin_client):
    found = list(operations(admin_client))

    assert len(found) == 20
    for method, address in found:
        response = admin_client.generic(method, address)
        assert "Token senden" in error(response, 401, "unauthenticated")
        assert response["WWW-Authenticate"] == "Bearer"


def test_each_scope_opens_its_own_resource_and_no_other(office, client):
    for scope in Scope:
        caller = Caller(office, scope)
        opened = {
            address.split("/")[3].removeprefix("old-")
            for method, address in operations(client)
            if caller.client.generic(method, address).status_code != 403
        }
        assert opened == {scope.split(":")[0]}


def test_only_the_hash_is_stored(api):
    row = Token.objects.values().get()

    assert row["digest"] == sha256(api.secret.encode()).hexdigest()
    assert api.secret[9:] not in str(row)
    for wrong in (row["digest"], row["hint"], api.secret[:-1], "ü"):
        response = api.client.get("/api/v1/tariffs", headers={"Authorization": f"Bearer {wrong}"})
        assert "unbekannt" in error(response, 401, "unauthenticated")


def test_a_token_ends_with_its_last_day_or_its_revocation(office, api):
    dated = Caller(office, "tariffs:read", "--valid-until", "2026-02-11")
    with time_machine.travel("2026-02-11 23:59+01:00", tick=False):
        dated.read("tariffs")
    with time_machine.travel("2026-02-12 00:00+01:00"):
        assert "abgelaufen" in error(dated.get("tariffs"), 401, "unauthenticated")

    office.run("token", "revoke", Token.objects.earliest("pk").pk)

    assert "widerrufen" in error(api.get("tariffs"), 401, "unauthenticated")
    assert [line.split("\t")[2] for line in office.run("token", "list").splitlines()] == [
        "widerrufen",
        "gültig",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["issue", "Kasse", "all"], "Rechte: .* all ist keine gültige"),
        (["issue", "Kasse", "bills:read", "--per-minute", "0"], "Anfragen je Minute"),
        (["issue", "Kasse", "bills:read", "--valid-until", "2020-01-01"], "schon vorbei"),
        (["issue", "x" * 61, "bills:read"], "60 Zeichen"),
        (["revoke", "9" * 30], "gibt es nicht"),
    ],
)
def test_the_command_says_what_is_wrong(empty_office, arguments, message):
    with pytest.raises(CommandError, match=message):
        empty_office.run("token", *arguments)
    assert not Token.objects.exists()


def test_the_limit_holds_for_one_token_until_the_next_minute(office, api):
    slow = Caller(office, "tariffs:read", "--per-minute", "2")

    assert [slow.get("tariffs").status_code for _ in range(3)] == [200, 200, 429]
    error(refused := slow.get("tariffs"), 429, "rate_limited")
    assert refused["Retry-After"] == "45"
    api.read("tariffs")
    with time_machine.travel("2026-02-10 10:01+01:00", tick=False):
        assert [slow.get("tariffs").status_code for _ in range(3)] == [200, 200, 429]
    assert slow.get("tariffs").status_code == 429, "a clock that lags opens no new minute"


def test_a_clerk_issues_a_token_sees_it_once_and_revokes_it(office, clerk, client):
    page = clerk.post("admin:api_token_add", name="Kasse", scopes=["tariffs:read"], per_minute=10)
    secret, token = page.context["secret"], Token.objects.get()
    headers = {"Authorization": f"Bearer {secret}"}

    assert secret in text(page)
    assert "no-store" in page["Cache-Control"]
    assert client.get("/api/v1/tariffs", headers=headers).status_code == 200
    assert secret not in text(clerk.get("admin:api_token_change", token.pk))

    clerk.post("admin:api_token_change", token.pk, name="Kasse", per_minute=20, scopes=["payments:write"])
    token.refresh_from_db()
    assert (token.per_minute, token.scopes) == (20, ["tariffs:read"])

    assert "Widerrufen: 1 Token" in text(clerk.bulk(Token, "revoke", [token]))
    assert client.get("/api/v1/tariffs", headers=headers).status_code == 401
    assert "Kasse" in text(clerk.get("admin:api_token_change", token.pk))
