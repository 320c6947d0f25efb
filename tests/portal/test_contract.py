import json
from base64 import b64decode
from pathlib import Path

import pytest
from django.contrib.auth.models import User

from tests.office import on
from tests.visitor import PASSWORD, TODAY, Visitor, household, photo
from zaehlwerk.contracts.models import Concern, Contract
from zaehlwerk.selfservice.models import Access, Declaration, ReportedReading
from zaehlwerk.workflows.privacy import erasure

NEW_HOME = {"street": "Am Anger", "house_number": "7", "postcode": "09990", "city": "Auental"}


def current():
    return Contract.objects.with_parties().get(number="A")


def test_a_new_address_is_on_the_next_letter_and_stays_text(office, erika, mailoutbox):
    erika.send("address", **NEW_HOME | {"street": "<b>Am Anger</b>"})
    erika.send("installment", amount=140)

    assert "<b>Am Anger</b> 7 09990 Auental" in office.letter("A", "installment_plan")
    assert b"<b>Am Anger" not in erika.get("contract").content
    assert "Auental" in mailoutbox[0].body


def test_consents_are_given_and_revoked_one_by_one(erika):
    erika.post("consents", email_delivery="on", advertising_post="on")
    assert current().customer.takes_email_on(on(TODAY))

    erika.post("consents", advertising_post="on")

    assert not current().customer.takes_email_on(on(TODAY))
    assert [each.purpose for each in current().customer.consents.filter(revoked_on=None)] == [
        "advertising_post"
    ]


@pytest.mark.parametrize(("months", "cutoff"), [(6, "2026-06-30"), (3, "2026-03-31"), (1, "2026-02-28")])
def test_a_shorter_interval_runs_into_the_end_of_the_year(office, erika, months, cutoff):
    erika.send("interval", months=months)

    assert current().next_cutoff == on(cutoff)
    assert current().plans.filter(replaced_from=None).exists() is (months != 1)
    office.read("A", cutoff, 1000 + 10 * (on(cutoff) - on("2025-12-31")).days)
    office.night("2026-07-01", only="billing")
    assert office.account("A")["invoices"][0]["end"] == cutoff
    office.audit()


def test_back_from_monthly_bills_the_abschlag_returns(office, erika):
    erika.send("interval", months=1)
    erika.send("interval", months=12)
    office.night(TODAY)

    assert current().plans.filter(replaced_from=None).exists()


def test_a_move_ends_the_grundversorgung_and_forwards_the_post(erika):
    assert "frühestens der 24.02.2026 sein" in erika.send("move", last_day="2026-02-20", **NEW_HOME)

    erika.send("move", last_day="2026-02-28", next_occupant="Nora Neu", **NEW_HOME)

    assert (current().supply_end, current().forwarding) == (on("2026-02-28"), NEW_HOME)
    assert "Nora Neu" in Concern.objects.get(kind="move").text


def test_taking_the_contract_along_is_for_a_clerk(erika):
    erika.send("move", last_day="2026-02-28", wants_to_stay="on", meter_number="Z-NEU", **NEW_HOME)

    assert current().supply_end is None
    assert "Zähler dort: Z-NEU" in Concern.objects.get(kind="move").text


def test_the_download_holds_login_and_photo_but_no_secret(erika):
    erika.send("reading", stand_ET=5000, reason="", photo=photo())
    assert erika.post("data", format="json", password="falsch")["Content-Type"].startswith("text/html")

    raw = erika.post("data", format="json", password=PASSWORD).getvalue()

    data = json.loads(raw)
    assert data["access"][0]["login"] == "erika@post.example"
    assert b64decode(data["reportedreading"][0]["photo"]).startswith(b"\xff\xd8")
    assert erika.login.user.password.encode() not in raw
    assert erika.post("data", format="pdf", password=PASSWORD).getvalue().startswith(b"%PDF")


@pytest.mark.parametrize("has_another", [False, True])
def test_erasure_takes_login_photo_and_declaration_along(
    office, has_another, django_capture_on_commit_callbacks
):
    erika = Visitor(household(office))
    erika.send("reading", stand_ET=5000, reason="Bautrockner", photo=photo())
    file = Path(ReportedReading.objects.get().photo.path)
    erika.send("reading", stand_ET=1410)
    erika.send("/kuendigen/")
    office.read("A", "2026-02-24", 1550)
    office.night("2026-02-25")
    office.pay("A", "2026-02-26", office.account("A")["balance"])
    if has_another:
        Visitor(household(office, "B"))

    with django_capture_on_commit_callbacks(execute=True):
        erasure.erase(erika.contract.customer, on("2037-01-01"))

    assert not any([file.exists(), ReportedReading.objects.exists(), Declaration.objects.exists()])
    assert Access.objects.count() == has_another
    assert User.objects.filter(email="erika@post.example", is_active=True).exists() is has_another
