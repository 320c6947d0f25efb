import json
from decimal import Decimal

from tests.api.caller import ORDER, PAYMENT, Caller, error, faults
from tests.office import IBAN, malo_id, on
from zaehlwerk.api.models import Submission
from zaehlwerk.contracts.models import Order
from zaehlwerk.documents.models import Document
from zaehlwerk.dunning import disconnection
from zaehlwerk.ledger.models import Entry
from zaehlwerk.metering.models import Reading
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.workflows.lifecycle import orders

READING = {"meter": "Z-A", "date": "2025-12-31", "values": {"ET": 3500}}


def test_an_order_is_acknowledged_and_can_be_followed_to_its_contract(office, api):
    spaced = " ".join(IBAN[index : index + 4] for index in range(0, 22, 4)).lower()
    details = {"malo_id": malo_id(900), "iban": spaced, "wished_installment": 95, "phone": None}
    order = api.create("orders", ORDER | details | {"salutation": "Frau", "wished_start": "2026-04-01"})

    assert (order["status"], order["received_on"]) == ("open", "2026-02-10")
    assert [each["kind"] for each in api.read("documents", order=order["id"])["items"]] == ["order_receipt"]
    assert Order.history.get().history_change_reason == "Über die Schnittstelle: Webshop"
    assert "Beispiel" not in str(Submission.objects.values().get())

    contract = orders.accept(order["id"], on("2026-02-11"))

    accepted = {"status": "accepted", "contract": contract.number, "supply_start": "2026-04-01"}
    assert api.read(f"orders/{order['id']}") == order | accepted
    assert contract.mandates.get().iban == IBAN
    assert api.read(f"accounts/{contract}")["installment"] == "95.00"


def test_a_known_customer_orders_and_is_declined(office, api):
    customer = office.contract("A").customer
    order = api.create("orders", ORDER | {"customer": "K-A", "first_name": None, "name": None})
    orders.decline(order["id"], "Außerhalb des Netzgebiets", on("2026-02-11"))

    assert Order.objects.get().customer == customer
    assert api.read(f"orders/{order['id']}")["status"] == "declined"
    assert list(faults(api.post("orders", ORDER | {"customer": "K-A"}))) == ["first_name", "name"]


def test_a_bad_order_leaves_nothing_behind(api):
    for field, value, reason in [
        ("tariff", "gibt-es-nicht", "Tarif „gibt-es-nicht“ gibt es nicht"),
        ("malo_id", "50000000014", "Prüfziffer"),
        ("iban", IBAN[:-1] + "2", "IBAN ist ungültig"),
        ("postcode", "999", "fünf Ziffern"),
        ("email", "erika", "E-Mail-Adresse"),
        ("name", "  ", "Namen angeben"),
        ("name", "A\r\nB", "nicht erlaubt"),
        ("name", "\ud800", "ungültig"),
        ("street", "x" * 101, "höchstens 100 Zeichen"),
        ("expected_kwh", True, "ganze Zahl"),
        ("early_start", "nein", "true oder false"),
        ("low_reading", 5, "two_registers"),
    ]:
        assert reason in faults(api.post("orders", ORDER | {field: value}))[field]
    assert not any(model.objects.exists() for model in (Order, Document, Submission))


def test_a_closed_tariff_takes_no_order(api):
    Tariff.objects.update(closed=True)
    special = Tariff.objects.filter(supply="special").earliest("pk").code

    assert api.read(f"tariffs/{special}")["offered"] is False
    assert "nicht mehr angeboten" in faults(api.post("orders", ORDER | {"tariff": special}))["tariff"]


def test_a_reading_is_billed(office, api):
    office.contract("A", taken_over="2026-02-10")

    assert api.create("readings", READING) == READING | {
        "values": {"ET": "3500"},
        "kind": "customer",
        "doubt": None,
    }

    office.night("2026-02-10", only="billing")
    assert [(bill["kwh"], bill["estimated"]) for bill in office.account("A")["invoices"]] == [(2500, False)]


def test_a_known_reading_is_neither_doubled_nor_overwritten(office, api):
    office.contract("A")
    api.create("readings", READING)
    api.create("readings", READING)

    assert "schon 3.500 erfasst" in error(
        api.post("readings", READING | {"values": {"ET": 1}}), 409, "conflict"
    )
    assert Reading.objects.get(kind="customer").value == 3500


def test_all_registers_are_stored_or_none(office, api):
    office.contract("A", Zählwerke="HT+NT")
    good = READING | {"values": {"HT": "1200.1234", "NT": 1300.5}}

    for change, field, reason in [
        ({"values": {"HT": 1200, "NT": 1_000_000}}, "values.NT", "nur 6 Stellen"),
        ({"values": {"ET": 1200}}, "values", "nur HT und NT"),
        ({"values": {}}, "values", "nicht leer"),
        ({"date": "2026-02-11"}, "date", "Zukunft"),
        ({"meter": "Z-B"}, "meter", "gibt es nicht"),
        ({"kind": "removal"}, "kind", "Erlaubt ist"),
    ]:
        assert reason in faults(api.post("readings", good | change))[field]
    stored = Reading.objects.filter(kind="customer")
    assert not stored.exists()

    api.create("readings", good)
    assert {each.value for each in stored.all()} == {Decimal("1200.1234"), Decimal("1300.5")}


def test_no_amount_is_rounded_or_guessed(office, api):
    office.contract("A")

    for amount in ("0", "-1", "0.001", '"1.234"', '"12,50"', "true", "NaN", "1e7", "1e-999999", '"١٢"'):
        body = json.dumps(PAYMENT).replace('"80.50"', amount)
        assert list(faults(api.post("payments", body))) == ["amount"]
    assert list(faults(api.post("payments", PAYMENT | {"date": "2026-02-11"}))) == ["date"]
    assert list(faults(api.post("payments", PAYMENT | {"contract": "B"}))) == ["contract"]
    assert not Entry.objects.exists()

    assert api.create("payments", PAYMENT | {"amount": 9999999.99})["amount"] == "9999999.99"


def test_a_payment_recalls_a_sperrauftrag_at_once(office, api):
    contract = office.contract("A", "2025-09-01", "2026-08-31", Abschlag=150)
    for day in ("09-10", "09-25", "10-10", "10-25", "11-10", "11-25", "12-10", "12-25"):
        office.night(f"2025-{day}")
    for day in ("01-10", "01-25", "02-10"):
        office.night(f"2026-{day}")
    disconnection.approve(contract.pk, on("2026-02-10"))
    office.night("2026-02-10", only="documents")
    before = office.account("A")
    assert before["dunning"]["stage"] == "ordered"

    api.create("payments", PAYMENT | {"amount": before["balance"]})

    after = office.account("A")
    assert (after["balance"], after["dunning"]) == ("0.00", None)
    assert [each["sent"] for each in after["letters"] if each["kind"] == "grid_order"] == ["2026-02-10"] * 2
    office.audit()


def test_a_retry_gets_the_first_answer_and_books_nothing(office, api):
    office.contract("A")
    first = api.post("payments", PAYMENT, "k")
    again = api.post("payments", {"amount": 80.5, "date": "2026-02-09", "contract": "A"}, "k")

    assert (again.status_code, again.json()) == (201, first.json())
    assert [each.get("Idempotent-Replayed") for each in (first, again)] == [None, "true"]
    error(api.post("payments", PAYMENT | {"amount": "80.51"}, "k"), 409, "key_reused")
    error(api.post("readings", READING, "k"), 409, "key_reused")
    assert office.account("A")["balance"] == "-80.50"


def test_a_key_is_required_is_free_after_a_refusal_and_belongs_to_its_token(office, api):
    without = api.client.post("/api/v1/payments", PAYMENT, "application/json")
    assert faults(without) == {"Idempotency-Key": "Diese Angabe fehlt."}
    assert list(faults(api.post("payments", PAYMENT, "k"))) == ["contract"]
    office.contract("A")

    api.create("payments", PAYMENT, "k")
    Caller(office).create("payments", PAYMENT, "k")

    assert office.account("A")["balance"] == "-161.00"
