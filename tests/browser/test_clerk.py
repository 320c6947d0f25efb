"""A clerk at the running demo, in Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.installation import Installation

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = [
    pytest.mark.browser,
    pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="Chromium is not installed"),
]


@pytest.fixture
def page(tmp_path):
    site = Installation(tmp_path)
    with site.serving_demo("--contracts", "6") as address, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page(base_url=address, locale="de-DE")
        page.goto("/admin/")
        page.get_by_label("Benutzername").fill("demo")
        page.locator("[name=password]").fill((site.home / "demo_password").read_text())
        page.keyboard.press("Enter")
        yield page


def test_a_clerk_releases_a_bill_starts_a_run_and_opens_the_pdf(page):
    page.locator(".zw-piles").get_by_text("Klärfälle").click()
    page.get_by_role("row", name="2000106").get_by_role("checkbox").check()
    page.locator("select[name=action]").select_option("release_bills")
    page.get_by_role("button", name="Ausführen").click()
    expect(page.get_by_text("Erledigt: 1 von 1")).to_be_visible()

    page.goto("/admin/lauf/")
    page.get_by_role("button", name="Lauf starten").click()
    for _ in range(120):
        if "Läuft" not in page.locator("#result_list").inner_text():
            break
        page.wait_for_timeout(500)
        page.reload()
    expect(page.locator("#result_list tbody tr").first).to_contain_text("Briefe: 1")

    page.goto("/admin/")
    page.get_by_label("Vertrag suchen").fill("2000106")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="2000106").click()
    address = page.get_by_role("link", name="Jahresrechnung").last.get_attribute("href")
    assert page.request.get(address).body().startswith(b"%PDF")
