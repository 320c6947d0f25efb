"""No request and no transaction waits for the mail server, and no mail is lost to one that fails."""

import ast
import json
import re
import sqlite3
import sys
from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from urllib.request import Request, urlopen

import pytest
import time_machine
from django.contrib import admin
from django.contrib.auth.models import User
from django.core.mail import EmailMessage
from django.db import connection, transaction
from django.urls import get_resolver
from django.utils import timezone

import zaehlwerk
from tests.api.caller import Caller
from tests.clerk import text
from tests.dunning.debtor import Debtor
from tests.installation import Installation, eventually, free_port, wait_for_port
from tests.office import on
from tests.portal.test_isolation import routes
from tests.portal.test_public import ORDER
from tests.smtp import SmtpServer
from tests.visitor import PASSWORD, TODAY, Visitor, household
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core.models import GridOperator
from zaehlwerk.documents import letters, mail_queue
from zaehlwerk.documents.models import Document, LetterKind, MailAttempt, QueuedMail
from zaehlwerk.operations import mail_sender
from zaehlwerk.operations.nightly.jobs import JOBS

OPERATOR = "sperren@netze.example"
CUT_DAY = "2026-03-25"
STORNO = "Storno des Sperrauftrags"


@pytest.fixture
def smtp(settings):
    settings.EMAIL_TIMEOUT = 1
    with SmtpServer() as server:
        server.use_in(settings)
        yield server


@pytest.fixture
def ordered(office, smtp):
    """A debtor whose cut is ordered. The mail server has been silent since."""
    GridOperator.objects.update(email=OPERATOR)
    debtor = Debtor(office).reach("ordered")
    assert smtp.subjects == ["Sperrauftrag"]
    smtp.silent_from, smtp.connections, smtp.mails = "greeting", 0, []
    return debtor


@pytest.fixture
def cashier(clerk):
    with clerk.on(CUT_DAY):
        clerk.client.force_login(User.objects.get(username="admin"))
        yield clerk


def send_waiting():
    mail_sender.send_waiting(timezone.localdate())


def test_only_one_module_sends_mail():
    package = Path(zaehlwerk.__file__).parent
    importers = {}
    for path in package.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    name = f"{getattr(node, 'module', '')}.{alias.name}"
                    if "django.core.mail" in name or "smtplib" in name:
                        importers.setdefault(path.relative_to(package).as_posix(), set()).add(alias.name)

    assert importers == {
        "documents/mail_server.py": {"EmailMessage", "get_connection"},
        "documents/dispatch.py": {"EmailMessage"},
        "documents/mail_queue.py": {"EmailMessage"},
    }


def test_no_route_talks_to_the_mail_server_while_mail_waits(ordered, smtp, cashier):
    cashier.act("A", "barzahlung", amount="150")
    mail_queue.queue("erika@post.example", "Hallo", "Text")
    customer = Visitor(ordered.contract)
    pages = [route for name, route in routes(get_resolver().url_patterns) if name != "account_logout"]
    # An empty POST to one of Django's generated pages would only render its form.
    generated = {route for _, route in routes(admin.site.get_urls(), "admin/")}
    urls = [
        re.sub(r"<[^>]+>", str(ordered.pk), each)
        for each in pages
        if each not in generated and "^" not in each
    ]
    assert len(urls) > 100

    for url in urls:
        client = cashier.client if url.startswith("/admin/") else customer.client
        assert client.post(url).status_code < 500, url

    assert smtp.connections == 0
    smtp.silent_from = None
    send_waiting()
    assert smtp.subjects[0] == STORNO


def test_the_portals_mails_are_rows_first_and_go_out_afterwards(office, smtp):
    with time_machine.travel(f"{TODAY} 10:00+01:00"):
        erika, guest = Visitor(household(office)), Visitor()
        guest.send("/zugang/passwort/vergessen/", email="erika@post.example")
        guest.send("/zugang/einrichten/", number="A", email="erika@post.example")
        guest.send("order", "strom-basis", step="order", **ORDER)
        erika.send("/kuendigen/")
        new = "neue-lange-leitung-8"
        erika.send("/zugang/passwort/", oldpassword=PASSWORD, password1=new, password2=new)
        assert smtp.connections == 0

        send_waiting()

    assert smtp.subjects == [
        "Ihr Auftrag ist eingegangen",
        "Ihr neues Passwort",
        "Ihr Zugang zum Kundenportal",
        "Ihre Kündigung ist eingegangen",
        "Bestätigung einer Änderung",
    ]
    assert not QueuedMail.objects.exists()


def test_mail_is_not_sent_from_inside_a_transaction(db, smtp):
    mail_queue.queue("erika@post.example", "Hallo", "Text")

    with pytest.raises(RuntimeError, match="durable"), transaction.atomic():
        send_waiting()

    assert smtp.mails == []


def letters_by_email(office, numbers):
    for number in numbers:
        contract = household(office, number, Versand="E-Mail", **{"E-Mail": f"{number}@post.example"})
        letters.issue(LetterKind.MESSAGE, f"An {number}", contract, on(TODAY), text="hallo")


@pytest.mark.parametrize("silent_from", ["greeting", "data"])
def test_a_night_waits_out_a_silent_server_once(office, smtp, monkeypatch, silent_from):
    letters_by_email(office, "ABC")
    monkeypatch.setitem(JOBS, "dispatch", replace(JOBS["dispatch"], chunk_size=2))
    mail_queue.queue("erika@post.example", "Hallo", "Text")
    smtp.silent_from = silent_from

    office.night(TODAY, only="documents")

    assert smtp.connections == 1
    assert not Document.objects.exclude(sent_on=None)
    assert [case.text.endswith("antwortet nicht.") for case in Clarification.objects.open()] == [True] * 3

    smtp.silent_from = None
    office.night(TODAY, only="documents")
    assert smtp.subjects == ["An A", "An B", "An C", "Hallo"]
    assert not Clarification.objects.open()


def test_a_letter_is_sent_outside_a_transaction_and_by_one_sender(office, smtp, monkeypatch):
    letters_by_email(office, "A")
    outside, depths, send = len(connection.atomic_blocks), [], EmailMessage.send

    def send_while_another_tries(message):
        depths.append(len(connection.atomic_blocks))
        if len(depths) == 1:
            JOBS["dispatch"].work([Document.objects.get().contract_id], on(TODAY))
        return send(message)

    monkeypatch.setattr(EmailMessage, "send", send_while_another_tries)
    office.night(TODAY, only="documents")

    assert (depths, smtp.subjects) == ([outside], ["An A"])
    assert not MailAttempt.objects.exists()


def test_a_refused_address_holds_up_no_other_mail_and_is_given_up(office, smtp):
    letters_by_email(office, "AB")
    smtp.unknown = ["A@post.example"]
    for address, subject in [
        ("A@post.example", "1"),
        ("B@post.example", "2\nBcc: x"),
        ("B@post.example", "3"),
    ]:
        mail_queue.queue(address, subject, "Text")

    office.night(TODAY, only="documents")

    assert smtp.subjects == ["An B", "3"]
    assert "no such user" in Clarification.objects.open().get(contract__number="A").text
    with time_machine.travel(timezone.now() + timedelta(days=15)):
        send_waiting()
    assert not QueuedMail.objects.exists()


def test_a_storno_does_not_overtake_an_order_that_is_being_sent(ordered, smtp, cashier):
    cut = Document.objects.get(kind=LetterKind.GRID_ORDER)
    MailAttempt.objects.create(letter=cut, busy_until=timezone.now() + timedelta(minutes=5))
    cashier.act("A", "barzahlung", amount="150")
    smtp.silent_from = None

    send_waiting()
    assert smtp.subjects == []

    # Its sender has died.
    with time_machine.travel(timezone.now() + timedelta(minutes=6)):
        send_waiting()
    assert smtp.subjects == [STORNO]


def test_a_klaerfall_about_a_letter_is_tried_again_outside_the_request(
    office, smtp, clerk, django_capture_on_commit_callbacks
):
    letters_by_email(office, "A")
    smtp.unknown = ["A@post.example"]
    office.night(TODAY, only="documents")
    smtp.connections, case = 0, Clarification.objects.get()

    with django_capture_on_commit_callbacks():
        pages = clerk.bulk(Clarification, "retry", [case]), clerk.post("backoffice:clarification", case.pk)

    assert ["im Hintergrund" in text(page) for page in pages] == [True, True]
    assert smtp.connections == 0


def red_notes(clerk):
    page = clerk.get("admin:index").content.decode()
    return " ".join(re.findall(r'<p class="zw-errors" role="alert">(.*?)</p>', page, re.S))


def test_an_order_that_cannot_leave_is_red_until_it_has_left(ordered, smtp, cashier):
    assert red_notes(cashier) == ""
    cashier.act("A", "barzahlung", amount="150")

    send_waiting()
    assert f"„{STORNO}“ zum Vertragskonto A" in red_notes(cashier)
    assert "Der Mailserver antwortet nicht." in red_notes(cashier)

    smtp.silent_from = None
    send_waiting()
    assert (red_notes(cashier), ordered.orders) == ("", ["cut", "cancel"])


def test_a_clerk_passes_on_an_order_that_the_server_refuses(ordered, smtp, cashier):
    smtp.silent_from, smtp.unknown = None, [OPERATOR]
    cashier.act("A", "barzahlung", amount="150")
    send_waiting()
    assert "no such user" in red_notes(cashier)

    page = cashier.act("A", "auftrag-uebermittelt", how="Per Fax an Frau Kern")

    assert "Per Fax an Frau Kern" in page
    assert (red_notes(cashier), ordered.orders) == ("", ["cut", "cancel"])


def test_a_served_installation_answers_and_writes_while_its_thread_waits(office, ordered, smtp, tmp_path):
    if connection.vendor != "sqlite":
        pytest.skip("This is about SQLite's write lock.")
    secret, port = Caller(office).secret, free_port()
    site = Installation(tmp_path, EMAIL_URL=f"smtp://127.0.0.1:{smtp.port}")
    site.home.mkdir()
    database = site.home / "zaehlwerk.sqlite3"
    database.write_bytes(connection.connection.serialize())

    def pay(amount):
        headers = {"Authorization": f"Bearer {secret}", "Idempotency-Key": amount}
        body = json.dumps({"contract": "A", "date": CUT_DAY, "amount": amount}).encode()
        address = f"http://127.0.0.1:{port}/api/v1/payments"
        return urlopen(Request(address, body, headers | {"Content-Type": "application/json"})).status

    def unsent():
        with closing(sqlite3.connect(database)) as stored:
            query = "SELECT count(*) FROM documents_document WHERE kind = 'grid_order' AND sent_on IS NULL"
            return stored.execute(query).fetchone()[0]

    with site.running(
        sys.executable, "-m", "gunicorn", "zaehlwerk.config.wsgi", f"--bind=127.0.0.1:{port}"
    ) as web:
        wait_for_port(port, web)
        assert pay("300.00") == 201
        eventually(lambda: smtp.connections)
        assert (pay("1.00"), smtp.connections, unsent()) == (201, 1, 1)

        smtp.silent_from = None
        eventually(lambda: not unsent())

    assert smtp.subjects == [STORNO]
