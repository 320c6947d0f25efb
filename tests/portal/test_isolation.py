"""No customer reaches another's data or files, nor a clerk's page."""

import re

import pytest
from django.urls import URLResolver, get_resolver, reverse

from tests.office import on
from tests.visitor import PASSWORD, TODAY, Visitor, billed, photo
from zaehlwerk.contracts.models import Event
from zaehlwerk.documents import letters
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.takeovers.models import OldBill
from zaehlwerk.workflows.selfservice import access

OTTO = {"Name": "Heimlich", "Straße": "Geheimgasse", "E-Mail": "otto@post.example"}
NEEDS_NO_LOGIN = {
    "start",
    "colours",
    "logo",
    "tariffs",
    "tariff",
    "price_sheet",
    "calculator",
    "order",
    "ordered",
    "terminate",
    "withdraw",
    "receipt",
    "reading_link",
    "model_agreement",
    "arbitration",
    "imprint",
    "privacy",
    "accessibility",
}


def routes(patterns, prefix=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield each.name, "/" + prefix + str(each.pattern)


PORTAL = dict(routes(get_resolver("zaehlwerk.portal.urls").url_patterns))


def filled(route, values):
    return re.sub(r"<(?:\w+:)?(\w+)>", lambda name: str(values[name[1]]), route)


def ids_of(visitor):
    visitor.post("reading", stand_ET=99999, day=TODAY, reason="", photo=photo())
    contract, bill = visitor.contract, visitor.contract.bills.get()
    old_bill = OldBill.objects.create(
        contract=contract,
        load=contract.takeover.load,
        number="1",
        start="2024-01-01",
        end="2024-12-31",
        kwh=1,
        gross=1,
        file=bill.document.file.name,
        sha256=bill.document.sha256,
    )
    return {
        "old_bill": old_bill.pk,
        "pk": contract.pk,
        "bill": bill.pk,
        "letter": bill.document_id,
        "report": contract.reported_readings.get().pk,
    }


@pytest.fixture
def neighbours(office):
    return Visitor(billed(office)), Visitor(billed(office, "B", **OTTO), OTTO["E-Mail"])


def test_another_customers_pages_and_files_do_not_exist(neighbours):
    erika, otto = neighbours
    own, foreign = ids_of(erika), ids_of(otto)
    events, tried = Event.objects.count(), 0

    for route in (each for each in PORTAL.values() if "<int:pk>" in each):
        assert otto.client.get(filled(route, foreign)).status_code in (200, 302, 405)
        mixtures = {
            filled(route, ids) for ids in (foreign, own | {"pk": foreign["pk"]}, foreign | {"pk": own["pk"]})
        }
        for url in mixtures - {filled(route, own)}:
            assert erika.client.get(url).status_code == 404, url
            assert erika.client.post(url, {"password": PASSWORD}).status_code in (404, 405), url
            tried += 1

    assert tried > 30
    assert Event.objects.count() == events


def test_no_route_shows_anything_of_another_customer_and_only_the_public_ones_open_without_login(neighbours):
    erika, otto = neighbours
    ids_of(otto)
    values = ids_of(erika) | {"code": "strom-basis", "version": 1, "name": "x.png", "token": "2-0-a"}
    values["key"] = "00000000-0000-0000-0000-000000000000"

    for name, route in PORTAL.items():
        url = filled(route, values) + "?vertrag=B"
        response = erika.client.get(url, follow=True)
        assert not re.search(rb"Heimlich|Geheimgasse|otto@|Z-B", response.getvalue()), url
        if name not in NEEDS_NO_LOGIN:
            for ask in (Visitor().client.get, Visitor().client.post):
                assert ask(url).url.startswith(reverse("account_login")), url
        if response.status_code == 200 and "text/html" in response["Content-Type"]:
            page = response.content.decode()
            assert "no-store" in response["Cache-Control"]
            assert "Verträge hier kündigen" in page
            assert "Vertrag widerrufen" in page
            assert not re.search(r"<script|<style| style=| on\w+=", page), url


def test_no_clerks_page_opens_for_a_customer(erika):
    for _, route in routes(get_resolver().url_patterns):
        if route.startswith("/admin/") and "(?P" not in route and route != "/admin/logout/":
            url = re.sub(r"<[^>]+>", "1", route)
            response = erika.client.get(url)
            assert response.status_code == 403 or response.url.startswith("/admin/login/"), url

    assert erika.client.get("/admin/", follow=True).status_code == 403


def test_letters_to_others_and_codes_stay_out_of_the_postbox(office, erika):
    contract = erika.contract
    code = access.send_code(contract.pk, on(TODAY))
    office.night(TODAY, only="documents")
    hidden = [
        code,
        *(
            letters.issue(kind, "Intern", contract, on(TODAY))
            for kind in (LetterKind.GRID_ORDER, LetterKind.THREAT)
        ),
    ]

    assert {erika.client.get(erika.url("letter", each.pk)).status_code for each in hidden} == {404}


def test_the_readings_of_an_earlier_occupant_stay_hidden(office, erika):
    office.read("A", "2025-11-30", 777)

    assert "777" not in erika.read("consumption") + erika.read("reading")
