import pytest
from django.db import OperationalError

from tests.api.caller import PAYMENT, error, faults
from zaehlwerk.api.models import Submission
from zaehlwerk.api.resources import payments
from zaehlwerk.ledger.models import Entry


def test_wrong_addresses_and_methods(api):
    assert "Adresse gibt es nicht" in error(api.post("nothing", {}), 404, "not_found")
    assert "ohne Schrägstrich" in error(api.get("customers/"), 404, "not_found")
    assert error(api.get("contracts/X"), 404, "not_found") == "Vertrag „X“ gibt es nicht."
    assert "nur GET" in error(api.client.delete("/api/v1/contracts/X"), 405, "method_not_allowed")
    assert api.get("payments")["Allow"] == "POST"
    assert api.get("").url == "/api/v1/docs"


def test_unreadable_bodies(api):
    for body, reason in [
        ('{"amount":\n 1,}', "Zeile 2, Spalte"),
        ('{"name": "Müller"}'.encode("cp1252"), "UTF-8"),
        ('{"\\ud800": 1}', "UTF-8"),
        ('{"amount": 1, "amount": 2}', "„amount“ kommt mehrmals vor"),
        ("[" * 60_000, "verschachtelt"),
        ("9" * 5000, "zu groß"),
        ("1e" + "9" * 30, "zu groß"),
    ]:
        assert reason in error(api.post("payments", body), 400, "malformed")
    for body in ("[]", "null", '"text"'):
        assert error(api.post("payments", body), 422, "invalid") == "Erwartet wird ein JSON-Objekt."
    assert "64 KB" in error(api.post("payments", " " * 65_537), 413, "too_large")
    error(api.post("payments", "a=1", content_type="text/plain"), 415, "not_json")


def test_all_faulty_fields_are_named_in_german(api):
    assert faults(api.post("payments", {"contract": 7, "date": 1770000000, "betrag": 1}, key="")) == {
        "Idempotency-Key": "Diese Angabe darf nicht leer sein.",
        "contract": "Erwartet wird ein Text in Anführungszeichen.",
        "date": "Erwartet wird ein Datum wie 2026-02-10, von 1950 bis 2099.",
        "amount": "Diese Angabe fehlt.",
        "betrag": "Dieses Feld gibt es nicht.",
    }
    assert faults(api.get("tariffs", limit=201, commodity="oil")) == {
        "limit": "Der Wert darf höchstens 200 sein.",
        "commodity": "Erlaubt ist 'electricity' oder 'gas'.",
    }


def test_bad_parameters(api):
    assert faults(api.get("bills", contrakt="A")) == {"contrakt": "Diesen Parameter gibt es nicht."}
    assert list(faults(api.get("bills", contract="A\x00"))) == ["contract"]
    assert list(faults(api.get("bills", contract=""))) == ["contract"]
    assert list(faults(api.get("documents/" + "9" * 30))) == ["id"]
    error(api.get("bills", limit=[1] * 1001), 400, "malformed")


@pytest.mark.parametrize(
    ("failure", "status", "code"), [(KeyError, 500, "internal"), (OperationalError, 503, "unavailable")]
)
def test_a_crash_stores_nothing_and_tells_only_the_log(
    office, api, monkeypatch, caplog, failure, status, code
):
    def crash(*arguments):
        raise failure("inner detail")

    office.contract("A")
    monkeypatch.setattr(payments, "record", crash)

    assert "inner detail" not in error(api.post("payments", PAYMENT), status, code)
    assert "inner detail" in caplog.text
    assert not Entry.objects.exists()
    assert not Submission.objects.exists()
