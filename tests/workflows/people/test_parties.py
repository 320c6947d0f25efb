"""Partners, recipients of post and payers."""

import json
import re

import pytest
from django.urls import reverse

from tests.clerk import text
from tests.dunning.debtor import Debtor
from tests.office import on
from tests.payments import bank
from tests.visitor import PASSWORD, Visitor, billed, household, last_link
from zaehlwerk.contracts.models import Contract, Party
from zaehlwerk.customers.models import Customer
from zaehlwerk.documents.models import Document
from zaehlwerk.workflows.selfservice import access

MANAGER = {
    "capacity": "manager", "salutation": "Firma", "name": "Haus & Hof GmbH", "email": "hv@post.example",
    "street": "Markt", "house_number": "3", "postcode": "01067", "city": "Dresden",
}  # fmt: skip


def recipient_of_next_letter(office, clerk, number="A"):
    clerk.act(number, "brief", subject="Probe", text="ein Satz.")
    return Document.objects.filter(contract__number=number).latest("pk").content["recipient"]


def test_every_letter_on_the_way_to_a_cut_names_both_partners(office):
    debtor = Debtor(office, **{"Vorname 2": "Otto", "Name 2": "Zweiter"}).reach("announced")

    for kind in ("reminder", "threat", "announcement"):
        assert "Erika Beispiel" in debtor.letter(kind)
        assert "Otto Zweiter" in debtor.letter(kind)


def test_a_partner_joins_and_leaves_with_a_letter(office, clerk):
    household(office)

    page = clerk.act("A", "vertragspartner", first_name="Otto", name="Zweiter", born_on="3.4.1951")

    assert "Weiterer Vertragspartner: Otto Zweiter, ab 10.02.2026" in page
    assert "Gesamtschuldner" in office.letter("A", "message")
    assert Customer.objects.get(name="Zweiter").born_on == on("1951-04-03")

    clerk.act("A", "beteiligung-beenden", party=Party.objects.get().pk, last_day="2026-02-28")
    assert "nur bis zum 28.02.2026" in office.letter("A", "message")
    with clerk.on("2026-02-20"):
        assert "Otto" in " ".join(recipient_of_next_letter(office, clerk))
    assert [each.name for each in Contract.objects.get().partners_on(on("2026-03-01"))] == ["Beispiel"]


def test_post_goes_to_the_recipient_only_on_their_days_and_for_their_contract(office, clerk):
    household(office)
    household(office, "B", Kundennummer="K-A")
    guardian = {"street": "Ring", "house_number": "2", "postcode": "1010", "city": "Wien", "country": "AT"}

    clerk.act("A", "postempfaenger", capacity="guardian", name="Treu", since="2026-02-11", **guardian)

    assert "Lindenweg 1" in recipient_of_next_letter(office, clerk)
    with clerk.on("2026-02-11"):
        assert [line.upper() for line in recipient_of_next_letter(office, clerk)[-2:]] == [
            "1010 WIEN",
            "ÖSTERREICH",
        ]
        assert "Lindenweg 1" in recipient_of_next_letter(office, clerk, "B")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({}, "Bitte eine Kundennummer oder einen Namen"),
        ({"known": "K-A"}, "Das ist der Kunde selbst"),
        ({"known": "K-X"}, "Die Kundennummer K-X gibt es nicht"),
        ({"known": "K-A", "name": "Anders"}, "Die Kundennummer gehört zu Erika Beispiel"),
        ({"name": "Treu"}, "hat keine Anschrift"),
        ({**MANAGER, "postcode": "1010"}, "Postleitzahl"),
        ({**MANAGER, "email": "hv"}, "E-Mail-Adresse"),
        ({**MANAGER, "until": "2026-01-01"}, "Das Ende kann nicht vor dem Beginn liegen"),
    ],
)
def test_a_bad_recipient_is_refused_and_nobody_is_stored(office, clerk, values, message):
    household(office)

    assert message in clerk.act("A", "postempfaenger", **{"capacity": "proxy", **values})
    assert (Customer.objects.count(), Party.objects.count()) == (1, 0)


def test_a_payers_transfer_finds_its_account_by_the_aktenzeichen(office, clerk):
    iban = "DE02500105170137075030"
    household(office)
    household(office, "B")
    clerk.act("A", "zahler", salutation="Firma", name="Jobcenter", iban=iban, reference="BG 4711")
    payer = Customer.objects.get(name="Jobcenter").number
    clerk.act("B", "zahler", known=payer, iban=iban, reference="BG 4712")

    bank.statement(
        office,
        "2026-02-10",
        bank.transfer("2026-02-10", 130, "Strom BG 4712", iban=iban, name="Jobcenter"),
        bank.transfer("2026-02-10", 70, "Strom", iban=iban, name="Jobcenter"),
    )

    assert [office.account(number)["balance"] for number in "AB"] == ["0.00", "-130.00"]


@pytest.fixture
def manager(office, clerk):
    """Gets the post of A and B since 10 February. A's bill is older."""
    billed(office, Wohnung="2. OG links")
    household(office, "B", Name="Nachbar")
    household(office, "C", Name="Fremd")
    clerk.act("A", "postempfaenger", **MANAGER)
    person = Customer.objects.get(email=MANAGER["email"])
    clerk.act("B", "postempfaenger", capacity="manager", known=person.number)
    return person


def test_a_clerk_sees_all_flats_of_a_hausverwaltung_on_one_page(manager, clerk):
    page = text(clerk.get("backoffice:customer", manager.pk))

    assert all(words in page for words in ("2. OG links", "Erika Nachbar", "Postempfänger (Hausverwaltung)"))
    assert "Fremd" not in page
    assert f"Ohne eigenen Vertrag: {manager}" in text(clerk.get("backoffice:search", q="Haus Hof"))


def test_a_hausverwaltung_has_one_login_that_reads_but_changes_nothing(manager, clerk):
    visitor, contracts = Visitor(), Contract.objects.in_bulk(field_name="number")
    visitor.send("/zugang/einrichten/", number="B", email=MANAGER["email"])
    visitor.send(last_link(), password=PASSWORD, again=PASSWORD)
    visitor.client.force_login(access.login_with(MANAGER["email"]).user)

    home = visitor.read("home")
    assert ("2. OG links" in home, "Erika Nachbar" in home, "Fremd" in home) == (True, True, False)

    visitor.contract = contracts["A"]
    assert "ist gespeichert" in visitor.send("reading", stand_ET=5050)
    for page in ("overview", "consumption", "postbox", "account"):
        for link in re.findall(r'href="(/portal/[^"?#]*)', visitor.get(page).content.decode()):
            assert visitor.client.get(link).status_code in (200, 302), link
    earlier = contracts["A"].bills.get()
    closed = [visitor.url(page) for page in ("bank", "move", "contract", "installment", "consents")]
    closed += [visitor.url("bill", earlier.pk), visitor.url("letter", earlier.document_id)]
    closed.append(reverse("portal:overview", args=[contracts["C"].pk]))
    assert {visitor.client.get(url).status_code for url in closed} == {404}

    clerk.act("A", "beteiligung-beenden", party=contracts["A"].parties.get().pk, last_day="2026-02-09")
    assert visitor.client.get(visitor.url("overview")).status_code == 404


def test_a_third_person_has_a_disclosure_of_their_own_and_is_kept_while_they_take_part(manager, clerk):
    shown = text(clerk.get("backoffice:disclose_person", manager.pk))
    data = json.loads(clerk.get("backoffice:disclose_person", manager.pk, json="").getvalue())

    assert "hv@post.example" in shown
    assert [row["contract"] for row in data["party"]] == ["A", "B"]
    assert "am Vertrag eines anderen beteiligt" in text(
        clerk.post("backoffice:erase_person", manager.pk, sure="on")
    )


def test_a_person_entered_by_mistake_can_be_erased(office, clerk):
    household(office)
    clerk.act("A", "zahler", name="Irrtum")
    person = Customer.objects.get(name="Irrtum")
    clerk.act("A", "beteiligung-beenden", party=Party.objects.get().pk, last_day="2026-02-09")

    assert "Die Daten sind gelöscht" in text(clerk.post("backoffice:erase_person", person.pk, sure="on"))
    assert not Customer.objects.filter(name="Irrtum").exists()


def test_a_customer_abroad_keeps_the_country_when_saving_the_address_in_the_portal(office, clerk):
    abroad = {
        "Rechnung Straße": "Ring",
        "Rechnung Hausnummer": 2,
        "Rechnung PLZ": "1010",
        "Rechnung Ort": "Wien",
    }
    visitor = Visitor(household(office, **abroad, **{"Rechnung Land": "AT"}))

    visitor.send("address", phone="0043 1 234")

    assert Customer.objects.values_list("phone", "postcode", "country").get() == ("0043 1 234", "1010", "AT")


@pytest.mark.parametrize(("country", "typed", "kept"), [("", "01 067", "01067"), ("GB", "N1 9GU", "N1 9GU")])
def test_only_a_foreign_postcode_keeps_its_spaces(office, clerk, country, typed, kept):
    contract = household(office)
    address = {"street": "Markt", "house_number": "3", "postcode": typed, "city": "Stadt", "country": country}

    clerk.act("A", "postempfaenger", capacity="proxy", name="Vertreter", **address)
    clerk.act("A", "umzug", last_day="2026-03-31", reach="none", **address)

    contract.refresh_from_db()
    assert (Customer.objects.get(name="Vertreter").postcode, contract.forwarding["postcode"]) == (kept, kept)
