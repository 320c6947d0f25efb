import json
from io import BytesIO

import pytest
from django.db import IntegrityError, connection, transaction
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader, PdfWriter

from tests.clerk import text
from tests.office import IBAN, on
from tests.payments import bank
from zaehlwerk.accounting.journal import Journal
from zaehlwerk.contracts.models import Order
from zaehlwerk.core.models import ErasureGate
from zaehlwerk.core.period import Period
from zaehlwerk.documents import pdf
from zaehlwerk.documents.models import Document, PrintFile
from zaehlwerk.ledger.models import Entry
from zaehlwerk.payments.models import BankLine, Direction
from zaehlwerk.workflows.models import Erasure
from zaehlwerk.workflows.privacy import erasure

PERSON = {"first_name": "Quirina", "name": "Zaunkoenig", "email": "qz@post.example", "street": "Eulenstieg"}
NEW_HOME = {"street": "Dachsbau", "house_number": "3", "postcode": "01067", "city": "Dresden"}
TRACES = (*PERSON.values(), "Dachsbau", IBAN, bank.STRANGER)
FREE = "2036-01-01"


def searchable(html):
    """A blank page that carries its letter as plain bytes."""
    writer, file = PdfWriter(), BytesIO()
    writer.add_blank_page(595, 842)
    writer.add_attachment("letter", html.encode())
    writer.write(file)
    return file.getvalue()


@pytest.fixture
def former(desk, monkeypatch):
    """A customer who moved out in 2025 and has had the refund."""
    monkeypatch.setattr(pdf, "to_pdf", searchable)
    contract = desk.sign("strom-basis", iban=IBAN, advertising_post="on", email_delivery="on", **PERSON)
    desk.night("2025-01-06")
    payment = bank.transfer("2025-02-03", 900, f"{contract} Zaunkoenig", name="Quirina Zaunkoenig")
    stray = bank.transfer("2025-02-03", 7, "Spende", name="Quirina Zaunkoenig")
    bank.statement(desk, "2025-02-03", payment, stray)
    BankLine.objects.filter(purpose="Spende", state="open").update(
        state="foreign", remark="Von Frau Zaunkoenig"
    )
    desk.act("2025-03-03", contract, "beschwerde", text="Frau Zaunkoenig friert.")
    desk.post("2025-03-04", "backoffice:concern", contract.concerns.get().pk, text="Liebe Frau Zaunkoenig")
    desk.act("2025-07-01", contract, "umzug", last_day="2025-07-31", reach="none", **NEW_HOME)
    desk.shows(contract, "2025-07-31", 1000)
    desk.night("2025-08-01")
    desk.shows(contract, "2025-07-31", 900)
    desk.act(
        "2025-08-02", contract, "storno", bill=contract.bills.get().pk, reason="Anruf von Frau Zaunkoenig"
    )
    desk.post("2025-08-02", "backoffice:correction", contract.corrections.get().correction_id)
    contract.customer.consents.filter(purpose="email_delivery").update(revoked_on=on("2025-08-02"))
    desk.night("2025-08-02")
    bank.statement(desk, "2025-08-04", bank.total("2025-08-04", bank.release("2025-08-04", Direction.CREDIT)))
    return contract


def tables_naming(words):
    found = set()
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f'SELECT * FROM "{table}"')
            content = str(cursor.fetchall()).casefold()
            found |= {table for word in words if word.casefold() in content}
    return found


def files_naming(folder, words):
    return [path for path in folder.rglob("*.*") if any(word.encode() in path.read_bytes() for word in words)]


def test_erasure_leaves_no_trace_and_the_books_as_they_were(
    desk, former, settings, django_capture_on_commit_callbacks
):
    other = desk.sign("strom-basis", "2025-09-01", "2025-10-01")
    august = Period(on("2025-08-01"), on("2025-08-31"))
    postings = Journal(august).postings
    assert {"documents_document", "customers_historicalcustomer", "payments_bankline"} <= tables_naming(
        TRACES
    )
    assert {path.suffix for path in files_naming(settings.MEDIA_ROOT, TRACES)} == {".pdf", ".xml"}
    with desk.at(FREE) as clerk:
        assert "Zaunkoenig" in text(clerk.get("backoffice:erasable"))

    with django_capture_on_commit_callbacks(execute=True):
        assert "sind gelöscht" in desk.act(FREE, former, "loeschung", sure="on")

    assert tables_naming(TRACES) == set()
    assert files_naming(settings.MEDIA_ROOT, TRACES) == []
    assert not PrintFile.objects.exclude(file="").exists()
    assert Journal(august).postings == postings
    assert "Erika Beispiel" in desk.said(other, "confirmation")
    assert (Erasure.objects.get().user, ErasureGate.objects.count()) == (desk.user, 0)
    assert "schon gelöscht" in desk.act(FREE, former, "loeschung", sure="on")
    with desk.at(FREE) as clerk:
        assert former.customer.number in text(clerk.get("admin:workflows_erasure_changelist"))
        assert "Dieses Schreiben ist gelöscht" in text(
            clerk.get("backoffice:document", former.documents.first().pk)
        )
    desk.audit()


def test_erasure_waits_for_retention_open_matters_and_the_post(desk, former):
    def attempt(day):
        return desk.act(day, former, "loeschung", sure="on")

    assert "Aufbewahrungsfrist läuft noch" in attempt("2035-12-31")
    desk.act(FREE, former, "auskunft")
    assert "noch nicht versandt" in attempt(FREE)
    desk.night(FREE, only="documents")
    assert "noch nicht versandt" in attempt(FREE)
    PrintFile.objects.update(downloaded_at=timezone.now())
    assert list(erasure.erasable(on(FREE))) == [former.customer]

    desk.act(FREE, former, "beschwerde", text="Noch etwas.")
    desk.pay(former.number, FREE, 5)
    desk.sign("strom-basis", "2025-09-01", "2025-10-01", customer=former.customer_id)
    page = attempt(FREE)
    assert all(
        part in page for part in ("Anliegen ist offen", "Posten ist offen", "Vertrag ist nicht beendet")
    )
    assert not Erasure.objects.exists()


def test_only_the_gate_lets_personal_data_change_and_nothing_lets_figures(former):
    def is_refused(change):
        try:
            with transaction.atomic():
                change()
        except IntegrityError:
            return True
        return False

    personal = [
        lambda: Entry.objects.update(text="x"),
        lambda: BankLine.objects.update(name="x"),
        lambda: Document.objects.update(content={}),
        lambda: Document.objects.update(file=""),
    ]
    lasting = [
        lambda: Entry.objects.update(date=on(FREE)),
        lambda: BankLine.objects.update(total=1),
        lambda: Document.objects.update(sha256="x"),
        lambda: connection.cursor().execute("DELETE FROM ledger_clearing"),
    ]
    assert all(map(is_refused, personal + lasting))
    with ErasureGate.opened():
        assert all(map(is_refused, lasting))
        assert not any(map(is_refused, personal))
    assert is_refused(lambda: Entry.objects.update(text="y"))


def test_a_declined_order_is_erased_by_the_nightly_run(desk):
    order = desk.order("2025-01-06", "strom-natur", iban=IBAN, **PERSON)
    desk.accept("2025-01-06", order, wish="decline", reason="Kein Netzzugang.")
    desk.night("2025-01-06")
    desk.night("2035-12-31")
    assert Order.objects.exists()
    desk.night(FREE)
    assert tables_naming(TRACES) == set()


def test_the_data_file_holds_this_customer_and_no_other(desk, former):
    desk.sign("strom-basis")
    with desk.at("2025-09-01") as clerk:
        content = clerk.post("backoffice:account_auskunft", former.pk, wish="json").getvalue().decode()
    data = json.loads(content)

    assert all(trace in content for trace in TRACES)
    assert "Beispiel" not in content
    assert sorted(bill["kwh"] for bill in data["bill"]) == [-1000, 900, 1000]


@pytest.mark.pdf
def test_the_disclosure_as_a_pdf(desk):
    contract = desk.sign("strom-basis", iban=IBAN, **PERSON)
    with desk.at("2025-09-01") as clerk:
        response = clerk.client.post(
            reverse("backoffice:account_auskunft", args=[contract.pk]), {"wish": "pdf"}
        )
    content = " ".join(page.extract_text() for page in PdfReader(BytesIO(response.getvalue())).pages)
    assert all(trace in content for trace in (*PERSON.values(), IBAN, "Art. 15 DSGVO"))


def test_advertising_ends_on_objection_or_two_years_after_the_contract(desk):
    consents = {"advertising_post": "on", "email_delivery": "on", **PERSON}
    objecting, gone = desk.sign("strom-basis", **consents), desk.sign("strom-basis", **consents)
    desk.act("2025-03-03", objecting, "werbewiderspruch")
    desk.act("2025-03-03", gone, "kuendigung", reason="ordinary", wished_end="2025-03-31")
    for day in ("2027-03-31", "2027-04-01"):
        desk.night(day, only="contracts")

    for contract, day in ((objecting, "2025-03-03"), (gone, "2027-04-01")):
        ends = dict(contract.customer.consents.values_list("purpose", "revoked_on"))
        assert ends == {"advertising_post": on(day), "email_delivery": None}
