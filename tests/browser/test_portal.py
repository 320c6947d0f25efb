"""A customer with a small screen, no mouse and no JavaScript."""

import re

import pytest
import time_machine
from playwright.sync_api import expect

from tests.office import IBAN, malo_id
from tests.rates import carry_rates_into
from tests.visitor import PASSWORD, Visitor, last_link, threatened
from zaehlwerk.contracts.models import Contract

pytestmark = pytest.mark.browser

MOST_TABS = 120


class Keyboard:
    def __init__(self, page):
        self.page = page

    def reach(self, target):
        element = target.first.element_handle()
        for _ in range(MOST_TABS):
            if element.evaluate("element => element === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"the Tab key never reaches {target}")

    def type(self, entries):
        """True ticks a box."""
        for label, value in entries.items():
            self.reach(self.page.get_by_label(re.compile(label)))
            self.page.keyboard.press("Space") if value is True else self.page.keyboard.type(value)

    def press(self, name, role="button"):
        self.reach(self.page.get_by_role(role, name=name))
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")
        assert self.page.evaluate("document.documentElement.scrollWidth") <= 360

    def follow(self, name):
        self.press(name, "link")

    def sees(self, text):
        expect(self.page.locator("main")).to_contain_text(text)

    def log_in(self, email):
        self.type({"E-Mail-Adresse": email, "Passwort": PASSWORD})
        self.press("Anmelden")


@pytest.fixture
def clock():
    with time_machine.travel("2026-02-24 10:00+01:00") as traveller:
        yield traveller


@pytest.fixture
def keys(new_phone):
    return Keyboard(new_phone(java_script_enabled=False))


def test_from_the_order_to_the_first_bill(office, clock, keys, new_page, admin_user):
    keys.page.goto("/")
    keys.type({"Jahresverbrauch": "2500"})
    keys.press("Preis berechnen")
    keys.follow("Strom Basis wählen")
    keys.type(
        {
            "Ich wechsle": True, "schon in der Widerrufsfrist": True, "Vorname": "Nora", "Nachname": "Neu",
            "E-Mail-Adresse": "nora@post.example", "Straße": "Am Anger", "Hausnummer": "7", "PLZ": "09999",
            "Ort": "Musterstadt", "Zählernummer": "Z-N", "Marktlokations-ID": malo_id(77), "IBAN": IBAN,
            "Lastschriftmandat": True,
        }
    )  # fmt: skip
    keys.press("Weiter zur Übersicht")
    keys.press("Angaben ändern")
    keys.press("Weiter zur Übersicht")
    keys.sees("1.136,05 €")
    keys.press("zahlungspflichtig bestellen")
    keys.sees("Vielen Dank")

    desk = new_page()
    desk.goto("/admin/contracts/order/")
    desk.get_by_label("Benutzername").fill(admin_user.username)
    desk.get_by_label("Passwort").fill("password")
    desk.keyboard.press("Enter")
    desk.locator("#result_list").get_by_role("link", name="Auftrag ").last.click()
    desk.get_by_role("button", name="Annehmen").click()
    expect(desk.get_by_text("Der Auftrag ist angenommen")).to_be_visible()
    office.night("2026-02-24")
    contract = Contract.objects.get()

    clock.move_to("2026-02-26 10:00+01:00")
    keys.follow("Zugang einrichten")
    keys.type({"Kundennummer": contract.customer.number, "E-Mail-Adresse": "nora@post.example"})
    keys.press("Link senden")
    keys.page.goto(last_link())
    keys.type({"Passwort": PASSWORD, "Passwort wiederholen": PASSWORD})
    keys.press("Zugang einrichten")
    for day, value in (("2026-02-26", "1000"), ("2027-02-25", "3500")):
        clock.move_to(f"{day} 10:00+01:00")
        keys.page.goto("/portal/")
        keys.log_in("nora@post.example")
        keys.follow("Zählerstand melden")
        keys.type({"Zählerstand in kWh": value})
        keys.press("Zählerstand melden")
        keys.sees("Ihr Zählerstand ist gespeichert")

    carry_rates_into(2027)
    office.night("2027-02-26")
    clock.move_to("2027-02-26 10:00+01:00")
    keys.follow("Postbox")
    keys.follow("Jahresrechnung")
    keys.sees("2.500 kWh haben 1.136,05 € gekostet")
    address = keys.page.get_by_role("link", name="Rechnung als PDF").get_attribute("href")
    assert keys.page.request.get(address).body().startswith(b"%PDF")


def test_from_the_threat_to_the_agreement(office, clock, keys):
    Visitor(threatened(office))
    keys.page.goto("/portal/")
    keys.log_in("erika@post.example")
    keys.sees("Eine Sperre ist angedroht")
    keys.follow("Das können Sie jetzt tun")
    keys.follow("Sperre mit Raten abwenden")
    keys.type({"Laufzeit": "18"})
    keys.press("Vereinbarung verbindlich annehmen")

    keys.sees("in 18 Raten gilt. Wir sperren nicht.")
    assert office.account("A")["dunning"]["stage"] == "agreement"
