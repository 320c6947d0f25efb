"""Every kind of letter, at every door that serves letters."""

from hashlib import sha256

import pytest
import time_machine
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.urls import reverse

from tests.api.caller import Caller
from tests.office import on
from tests.visitor import TODAY, Visitor, household
from zaehlwerk.documents.letters import email_for
from zaehlwerk.documents.models import Document, LetterKind

SECRET = {"activation"}
TO_OTHERS = {"grid_order", "welfare_notice", "case_record"}
ALL = set(LetterKind)


@pytest.fixture
def contract(office):
    with time_machine.travel(f"{TODAY} 10:00+01:00"):
        yield household(office, Versand="E-Mail")


def one_of_each_kind(contract, **state):
    return [
        Document.objects.create(
            contract=contract,
            kind=kind,
            title=kind.label,
            date=on(TODAY),
            content={},
            file=default_storage.save(f"{kind}.pdf", ContentFile(b"%PDF")),
            sha256=sha256(b"%PDF").hexdigest(),
            **state,
        )
        for kind in LetterKind
    ]


def opened(documents, fetch):
    return {each.kind for each in documents if fetch(each.pk).get("Content-Type") == "application/pdf"}


def test_each_door_serves_the_kinds_that_are_meant_for_it(office, contract, admin_client):
    documents = one_of_each_kind(contract, sent_on=on(TODAY), received_on=on(TODAY), channel="post")
    api, erika = Caller(office), Visitor(contract)

    assert (
        opened(documents, lambda pk: admin_client.get(reverse("backoffice:document", args=[pk])))
        == ALL - SECRET
    )
    assert opened(documents, lambda pk: api.get(f"documents/{pk}/pdf")) == ALL - SECRET
    assert opened(documents, lambda pk: erika.client.get(erika.url("letter", pk))) == ALL - SECRET - TO_OTHERS
    assert {each["kind"] for each in api.read("documents", limit=100)["items"]} == ALL - SECRET
    assert {each["kind"] for each in api.read("accounts/A")["letters"] if each["file"]} == ALL - SECRET


def test_before_dispatch_a_customer_sees_answers_but_no_demand(contract):
    erika = Visitor(contract)

    seen = opened(one_of_each_kind(contract), lambda pk: erika.client.get(erika.url("letter", pk)))

    assert {"confirmation", "termination", "mandate", "agreement"} <= seen
    assert not seen & {"invoice", "reminder", "threat", "announcement", "price_change", *SECRET, *TO_OTHERS}


def test_a_secret_never_goes_by_email(contract):
    by_email = {each.kind for each in one_of_each_kind(contract) if email_for(each, on(TODAY))}

    assert by_email == ALL - SECRET
