"""Sent twice, done once."""

import re

import pytest
from django.urls import reverse

from tests.clerk import text
from tests.office import IBAN, with_mandate
from tests.portal.test_isolation import PORTAL, filled
from tests.visitor import PASSWORD, Visitor, household, threatened
from zaehlwerk.backoffice.account.actions import ALL
from zaehlwerk.contracts.models import Event
from zaehlwerk.core.models import UsedFormKey
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger.models import Entry

ONCE = "kam doppelt an und wurde nur einmal ausgeführt"


def keys_in(response):
    return re.findall(r'name="form_key" value="([^"]+)"', response.content.decode())


def twice(client, url, **values):
    """Returns the pages after both requests. A double click drops the first answer unread."""
    page = client.get(url)
    shown = {each.name: each.value() for each in page.context["form"] if each.value() not in (None, False)}
    values = shown | values | {"form_key": keys_in(page)[-1]}
    client.post(url, values)
    stored = Event.objects.count(), Document.objects.count()
    again = client.post(url, values, follow=True)
    assert (Event.objects.count(), Document.objects.count()) == stored
    return text(again)


@pytest.fixture
def cash(office):
    return reverse("backoffice:account_barzahlung", args=[household(office).pk])


def test_every_form_on_every_account_job_and_portal_page_carries_a_key(office, clerk):
    contract = threatened(
        office, **with_mandate("B") | {"Mandatsdatum": "2020-01-01", "Letzter Einzug": "2020-01-01"}
    )
    erika = Visitor(contract)
    pages = [clerk.client.get(reverse(f"backoffice:account_{job.slug}", args=[contract.pk])) for job in ALL]
    pages += [
        erika.client.get(filled(route, {"pk": contract.pk}))
        for route in PORTAL.values()
        if set(re.findall(r"<(?:\w+:)?(\w+)>", route)) <= {"pk"}
    ]
    pages += [clerk.get("admin:customers_customer_add"), Visitor().get("/zugang/anmelden/")]
    with_forms = [each for each in pages if not each.streaming and b'method="post"' in each.content]

    assert len(with_forms) > 70
    for page in with_forms:
        assert len(keys_in(page)) == page.content.count(b'method="post"'), page.request["PATH_INFO"]


def test_cash_sent_twice_is_booked_once_and_shows_the_first_receipt(cash, clerk):
    page = twice(clerk.client, cash, amount="50")

    assert ("Quittung Q2026-000001 öffnen" in page, ONCE in page, Entry.objects.count()) == (True, True, 1)
    assert "Quittung" not in UsedFormKey.objects.get().result


def test_the_same_key_with_other_values_asks_first(cash, clerk):
    key = keys_in(clerk.client.get(cash))[-1]
    clerk.client.post(cash, {"amount": "50", "form_key": key})

    question = clerk.client.post(cash, {"amount": "60", "form_key": key})
    assert (question.status_code, Entry.objects.count()) == (409, 1)

    clerk.client.post(cash, {"amount": "60", "form_key": keys_in(question)[-1]})
    assert Entry.objects.count() == 2


def test_a_form_that_came_back_may_be_sent_again_and_one_without_a_key_always(cash, clerk):
    key = keys_in(clerk.client.get(cash))[-1]
    for values in (
        {"amount": "x", "form_key": key},
        {"amount": "5", "form_key": key},
        *[{"amount": "5"}] * 2,
    ):
        clerk.client.post(cash, values)

    assert Entry.objects.count() == 3


@pytest.mark.parametrize(
    ("page", "values"),
    [
        ("mandate", {"iban": IBAN, "mandate": "on", "password": PASSWORD}),
        ("installment", {"amount": "140"}),
        ("complaint", {"text": "Zu teuer."}),
        ("move", {"last_day": "2026-03-31", "street": "Am Anger", "house_number": "7", "postcode": "09990",
                  "city": "Auental"}),
    ],
)  # fmt: skip
def test_a_double_click_in_the_portal_does_it_once(office, clerk, page, values):
    erika = Visitor(household(office))

    assert ONCE in twice(erika.client, erika.url(page), **values)


def test_a_double_click_on_an_agreement_shows_that_it_is_concluded(office, clerk):
    contract = threatened(office)
    with clerk.on("2026-02-24"):
        erika = Visitor(contract)
        page = twice(erika.client, erika.url("agreement"), accepted="on")

    assert (ONCE in page, office.account("A")["dunning"]["stage"]) == (True, "agreement")
