"""A clerk's day in Chromium."""

import re

import pytest
import time_machine
from playwright.sync_api import expect

from zaehlwerk.operations.background import queue
from zaehlwerk.tariffs.models import Tariff

pytestmark = pytest.mark.browser


class Desk:
    def __init__(self, page):
        self.page, self.clicks = page, 0

    def open_account(self, query):
        self.page.get_by_label("Suchen", exact=True).fill(query)
        self.page.keyboard.press("Enter")
        expect(self.page).to_have_title(re.compile("Vertragskonto"))
        self.clicks = 0

    def click(self, name):
        self.clicks += 1
        self.page.locator("#content").get_by_role("link", name=name, exact=True).or_(
            self.page.locator("#content").get_by_role("button", name=name, exact=True)
        ).first.click()

    def start(self, title):
        """Clicks a common job's button, or else opens the job's menu first."""
        jobs = self.page.get_by_role("navigation", name="Aufgaben")
        if not jobs.get_by_role("link", name=title, exact=True).count():
            self.clicks += 1
            jobs.locator("details", has=self.page.get_by_text(title, exact=True)).locator("summary").click()
        self.click(title)

    def job(self, query, title, fields, *buttons, shows):
        self.open_account(query)
        self.start(title)
        for label, value in fields.items():
            self.page.locator("#content").get_by_label(label).first.fill(value)
        for button in buttons:
            self.click(button)
        self.sees(shows)
        assert self.clicks <= 4

    def sees(self, text):
        expect(self.page.locator("#main")).to_contain_text(text, timeout=30_000)


@pytest.fixture
def desk(office, new_page, admin_user):
    problems = []
    with time_machine.travel("2026-02-10 10:00+01:00"):
        page = new_page()
        page.on("pageerror", lambda error: problems.append(error.message))
        page.on("console", lambda line: "Content Security" in line.text and problems.append(line.text))
        page.goto("/admin/")
        page.get_by_label("Benutzername").fill("admin")
        page.locator("[name=password]").fill("password")
        page.keyboard.press("Enter")
        expect(page).to_have_title(re.compile("Start"))
        yield Desk(page)
    assert problems == []


def test_each_common_job_takes_four_clicks_at_most(office, desk):
    for number, name in (("A", "Müller"), ("B", "Öztürk")):
        office.contract(number, taken_over="2026-01-02", Name=name, Abschlag=90)
        office.read(number, "2025-12-31", 3500)
    office.night("2026-01-05")

    desk.job("mueller", "Zählerstand erfassen", {"Stand Z-A": "3800"}, "Speichern", shows="ist erfasst")
    desk.job("mueller", "Abschlag ändern", {"Neuer Abschlag": "99"}, "Speichern", shows="99,00 € ab")
    desk.job("mueller", "Rechnung simulieren", {}, "Berechnen", shows="01.01.2026 bis 10.02.2026: 300 kWh")
    desk.job("mueller", "Barzahlung", {"Betrag": "50"}, "Buchen und Quittung erstellen", shows="ist gebucht")
    hold = {"Grund": "Im Krankenhaus", "Bis": "2026-03-31"}
    desk.job("mueller", "Mahnsperre oder Härtefall", hold, "Speichern", shows="Erfasst: Mahnsperre")
    storno = "Unterschiede berechnen", "Freigeben und buchen"
    desk.job(
        "mueller",
        "Storno",
        {"Grund": "Falsche Anschrift"},
        *storno,
        shows="Freigegeben und gebucht: 1 Vertrag",
    )
    desk.job("mueller", "Kündigung", {}, "Kündigung erfassen", shows="Die Lieferung endet am 24.02.2026")
    home = {
        "Letzter Liefertag": "2026-03-31",
        "Straße": "Neuer Weg",
        "Hausnummer": "2",
        "PLZ": "01067",
        "Ort": "Dresden",
    }
    desk.job("oeztuerk", "Umzug", home, "Umzug erfassen", shows="bis 31.03.2026 (Auszug)")

    assert [bill["kind"] for bill in office.account("A")["invoices"]] == ["annual", "cancellation", "annual"]
    office.audit()


def test_a_trial_a_run_and_its_klaerfall(office, desk, monkeypatch):
    # The test's transaction is its own thread's, so it does the background's work while the page waits.
    queued = []
    monkeypatch.setattr(queue, "start", lambda task, *ids: queued.append(lambda: task(*ids)))
    office.contract("A", taken_over="2026-02-10")
    office.read("A", "2025-12-31", 35_000)
    page = desk.page

    def work_off():
        page.route("**/*", lambda route: route.abort())
        page.wait_for_timeout(500)
        queued.pop()()
        page.unroute("**/*")

    page.goto("/admin/lauf/")
    desk.click("Probelauf")
    desk.sees("Zählwerk rechnet")
    work_off()
    desk.sees("Rechnung ausgesteuert")
    desk.click("Weiter zum echten Lauf")
    desk.click("Lauf starten")
    desk.sees("Läuft")
    work_off()
    desk.sees("Fertig um")

    desk.click("Rechnung ausgesteuert")
    desk.click("Rechnung ausgesteuert")
    page.get_by_label("Stand am 31.12.2025").fill("3500")
    desk.click("Speichern und erneut versuchen")
    desk.sees("ist erledigt")
    assert [bill["kwh"] for bill in office.account("A")["invoices"]] == [2500]


def test_the_gross_price_follows_the_typing(office, desk):
    desk.page.goto(f"/admin/neue-preise/{office.contract('A').tariff_id}/")
    desk.click("Kopieren und bearbeiten")
    desk.page.locator("[name=prices-0-net]").fill("31,5")

    # 31.5 × 1.19 = 37.485
    expect(desk.page.locator("output").first).to_have_text("37,49")


def test_the_keyboard_finds_a_job(office, desk):
    office.contract("A")
    desk.open_account("A")

    desk.page.get_by_role("heading", name="Saldo").click()
    desk.page.keyboard.type("/zaehlerwe")
    desk.page.keyboard.press("Enter")

    desk.sees("Alter Zähler")


def test_choosing_a_file_raises_no_script_error(office, desk):
    office.contract("A")
    desk.open_account("A")
    desk.start("Dokument ablegen")

    desk.page.get_by_label("Datei").set_input_files(office.file(b"%PDF-1.7"))
    desk.page.get_by_label("Bezeichnung").fill("Vollmacht")
    desk.click("Ablegen")

    desk.sees("ist abgelegt")


def test_the_order_form_shows_gas_fields_only_for_gas(office, desk):
    desk.page.goto("/admin/contracts/order/add/")

    for code, is_shown in (("gas-basis", True), ("strom-basis", False)):
        desk.page.locator("[name=tariff]").select_option(str(Tariff.objects.get(code=code).pk))
        expect(desk.page.locator("[name=state_number]")).to_be_visible(visible=is_shown)
