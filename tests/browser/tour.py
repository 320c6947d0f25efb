"""Every page of the portal, and the states of its forms."""

from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value, yield_hotp_counters_from_time

from tests.office import on
from tests.portal.test_isolation import PORTAL, filled
from tests.portal.test_public import ORDER
from tests.visitor import PASSWORD, Visitor, household, last_link, threatened
from zaehlwerk.core.models import Supplier
from zaehlwerk.selfservice import reading_links

TODAY = "2026-02-24"
FILES = {"colours", "logo", "price_sheet", "photo", "letter", "old_bill", "statement"}
REACHED_BY_A_FORM = {"ordered", "receipt", "confirm_email"}


def submit(page, button=None, **values):
    for name, value in values.items():
        page.locator(f"[name={name}]").fill(value)
    buttons = page.get_by_role("button", name=button) if button else page.locator("main button")
    with page.expect_navigation():
        buttons.first.click()


def tour(office, page):
    """Yields a name whenever the page shows something new."""
    contract = threatened(office, Vorjahresverbrauch=3900)
    office.read("A", "2026-02-20", 5230)
    for each in (contract, household(office, "B")):
        Visitor(each)
    for path in (
        "anmelden",
        "einrichten",
        "code",
        "code/anfordern",
        "passwort/vergessen",
        "passwort/gesetzt",
    ):
        page.goto(f"/zugang/{path}/")
        yield path
    for path in ("/admin/login/", "/gibt-es-nicht/", "/rechner/?sparte=electricity&kwh=2500"):
        page.goto(path)
        yield path
    page.goto("/zugang/einrichten/")
    submit(page, number="A", email="erika@post.example")
    yield "link sent"
    page.goto(last_link())
    yield "invitation"
    page.goto("/zugang/passwort/vergessen/")
    submit(page, email="erika@post.example")
    page.goto(last_link())
    yield "new password"

    page.goto("/bestellen/strom-natur/")
    page.get_by_label("Ich ziehe ein").check()
    typed = {name: value for name, value in ORDER.items() if name not in ("kind", "meter_kind")}
    submit(page, **typed, iban="DE00")
    yield "order with errors"
    submit(page, iban="")
    yield "order summary"
    submit(page, "zahlungspflichtig bestellen")
    yield "ordered"
    page.goto("/widerrufen/")
    submit(page, name="Nora Neu", number="X", email="nora@post.example")
    yield "receipt"

    page.goto("/portal/")
    submit(page, login="erika@post.example", password=PASSWORD)
    token = reading_links.address(contract.pk, Supplier.current(), on(TODAY)).split("/")[-2]
    values = {"pk": contract.pk, "bill": contract.bills.get().pk, "code": "strom-basis", "token": token}
    for name, route in PORTAL.items():
        if name not in FILES | REACHED_BY_A_FORM:
            assert page.goto(filled(route, values)).ok
            assert page.url.endswith(filled(route, values))
            yield name
    page.goto(filled(PORTAL["what_if"], values) + "?stand_ET=5300")
    yield "what-if result"
    page.goto(filled(PORTAL["reading"], values))
    submit(page, stand_ET="53000")
    yield "odd reading"
    page.goto(PORTAL["email"])
    submit(page, email="neu@post.example", password=PASSWORD)
    page.goto(last_link())
    yield "confirm_email"

    for path in ("passwort", "abmelden", "zweiter-faktor", "zweiter-faktor/totp/activate"):
        page.goto(f"/zugang/{path}/")
        yield path
    submit(page, password=PASSWORD)
    yield "second factor"
    secret = page.locator("code").inner_text()
    submit(page, code=format_hotp_value(hotp_value(secret, next(yield_hotp_counters_from_time()))))
    yield "recovery codes"
    for path in ("", "recovery-codes/generate/", "totp/deactivate/"):
        page.goto(f"/zugang/zweiter-faktor/{path}")
        yield f"second factor {path}"
    submit(page, "Abmelden")
    page.goto("/portal/")
    submit(page, login="erika@post.example", password=PASSWORD)
    yield "asked for the second factor"
