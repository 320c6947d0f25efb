"""Likely twins, former names, and merging."""

from django.urls import reverse

from tests.clerk import text
from tests.data_migrations import migrate_data
from tests.desk import NEW_ADDRESS
from tests.office import malo_id, on
from tests.visitor import Visitor, billed, household
from zaehlwerk.contracts.models import Order
from zaehlwerk.customers.models import Customer
from zaehlwerk.documents.models import Document
from zaehlwerk.tariffs.models import Tariff

NO_CONSENTS = {"consents-TOTAL_FORMS": 0, "consents-INITIAL_FORMS": 0}


def test_entering_a_customer_warns_of_a_twin_however_the_name_is_spelled(office, clerk):
    household(office, Name="Müller")
    typed = {"number": "K-2", "first_name": "Erika", "name": "Mueller", **NO_CONSENTS}

    page = text(clerk.post("admin:customers_customer_add", **typed))

    assert "Es gibt schon Erika Müller (Kundennummer K-A, Lindenweg 1" in page
    assert Customer.objects.count() == 1
    clerk.insist("admin:customers_customer_add", **typed)
    assert Customer.objects.count() == 2


def test_a_namesake_with_another_birthday_is_no_twin(office, clerk):
    household(office, Geburtsdatum="01.02.1960")

    clerk.post(
        "admin:customers_customer_add",
        number="K-2",
        first_name="Erika",
        name="Beispiel",
        born_on="1.2.1990",
        **NO_CONSENTS,
    )

    assert Customer.objects.count() == 2


def test_a_nachmieter_can_be_a_known_customer(office, clerk):
    contract, known = household(office), household(office, "B", Vorname="Otto", Name="Zweiter").customer
    move = {
        "last_day": "2026-03-31",
        "reach": "none",
        **NEW_ADDRESS,
        "next_first_name": "Otto",
        "next_name": "Zweiter",
    }

    assert "Es gibt schon Otto Zweiter (Kundennummer K-B" in clerk.act("A", "umzug", **move)
    clerk.act("A", "umzug", **move, next_customer="K-B")

    assert contract.supply_point.contracts.get(supply_start="2026-04-01").customer == known
    assert Customer.objects.count() == 2


def test_an_order_can_be_accepted_for_a_known_customer(office, clerk):
    known = household(office).customer
    order = Order.objects.create(
        kind="move_in", tariff=Tariff.objects.get(code="strom-basis"), received_on=on("2026-02-10"),
        first_name="Erika", name="Beispiel", malo_id=malo_id(99), meter_number="N1", expected_kwh=2000,
        **NEW_ADDRESS,
    )  # fmt: skip

    assert "Ja, Erika Beispiel (Kundennummer K-A" in text(clerk.get("backoffice:order", order.pk))
    clerk.post("backoffice:order", order.pk, known=known.pk)

    assert (Customer.objects.count(), known.contracts.count()) == (1, 2)


def test_merging_moves_everything_and_changes_nothing_issued(office, clerk):
    twin = billed(office, "B", Name="Früher", Geburtsdatum="01.02.1960")
    kept, visitor = household(office).customer, Visitor(twin)
    issued = list(Document.objects.order_by("pk").values())

    question, page = clerk.act_and_confirm("A", "zusammenfuehren", twin="K-B")

    assert "nicht rückgängig" in question
    assert "ist mit diesem Kunden zusammengeführt" in page
    kept.refresh_from_db()
    assert (kept.contracts.count(), str(kept.born_on)) == (2, "1960-02-01")
    assert list(Document.objects.order_by("pk").values()) == issued
    assert "Vertragskonto A" in visitor.read(reverse("portal:home"))
    for query in ("K-B", "Früher"):
        assert len(clerk.get("backoffice:search", q=query).context["hits"]) == 2
    assert clerk.get("backoffice:customer", twin.customer_id).context["customer"] == kept
    office.audit()


def test_people_with_different_birthdays_are_not_merged(office, clerk):
    household(office, Geburtsdatum="01.02.1960")
    household(office, "B", Geburtsdatum="01.02.1990")

    assert "Die Geburtsdaten sind verschieden" in clerk.act("A", "zusammenfuehren", twin="K-B")


def test_the_search_finds_a_former_name_also_from_before_the_upgrade(office, clerk):
    customer = household(office).customer
    customer.name = "Neu"
    customer.save()

    def is_found():
        return "Vertragskonto A: Erika Neu" in text(clerk.get("backoffice:search", q="Beispiel"))

    assert is_found()
    Customer.objects.update(former_names="", search_key=" neu ")
    assert not is_found()
    migrate_data("customers", "0003_former_names")
    assert is_found()
