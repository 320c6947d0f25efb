import pytest
from playwright.sync_api import expect

from tests.visitor import household
from zaehlwerk.ledger.models import Entry

pytestmark = pytest.mark.browser


def test_back_and_sending_again_books_cash_once(office, admin_client, new_page):
    contract, page = household(office), new_page()
    session = {"name": "sessionid", "value": admin_client.cookies["sessionid"].value}
    page.context.add_cookies([session | {"domain": "127.0.0.1", "path": "/"}])

    page.goto(f"/admin/konto/{contract.pk}/barzahlung/")
    for _ in range(2):
        page.get_by_label("Betrag").fill("50")
        with page.expect_navigation():
            page.get_by_role("button", name="Buchen und Quittung erstellen").click()
        expect(page.get_by_text("Die Barzahlung ist gebucht")).to_be_visible()
        page.go_back()

    assert Entry.objects.count() == 1
