from decimal import Decimal

import pytest
import time_machine
from django.core.mail import EmailMessage
from django.utils import timezone

from tests.office import IBAN, on, with_mandate
from tests.visitor import PASSWORD, TODAY, Visitor, billed, household
from zaehlwerk.contracts.models import Concern, Contract
from zaehlwerk.documents import mail_queue
from zaehlwerk.documents.dispatch import LONGEST_ATTEMPT
from zaehlwerk.documents.mail_server import MailServer
from zaehlwerk.selfservice import postbox


def installment(office):
    return office.account("A")["installment"]


def test_the_overview_says_whether_the_abschlag_is_enough(office, erika):
    office.night(TODAY, since="2026-02-09")
    # (3,650 × 32.77 ct + 135.41) × 1.19 against twelve times 130
    assert (
        "Voraussichtlich ja Kosten bis zum 31.12.2026für etwa 3.650 kWh 1.585 € Abschläge bis dahin 1.560 €"
        in erika.read("overview")
    )

    erika.send("reading", stand_ET=1615)

    page = erika.read("overview")
    assert "Eher nicht" in page
    assert "Nachzahlung, etwa 736 €" in page
    assert "Nächster Abschlag 130,00 €" in page


def test_the_forecast_is_the_bill_when_the_pace_holds(office, erika):
    erika.send("reading", stand_ET=1615)
    forecast = erika.get("overview").context["outlook"].gross
    office.read("A", "2026-12-31", 1000 + 5475)
    office.night("2027-01-04", only="billing")

    assert Decimal(office.account("A")["invoices"][0]["gross"]) == forecast == Decimal("2296.19")


def test_without_an_opening_reading_there_is_no_forecast_but_a_corridor(office):
    office.load("contracts", [office.row("A", "2026-01-01", "2026-12-31", Abschlag=95)], "2026-01-01")
    erika = Visitor(Contract.objects.get())

    assert "sobald uns alle Angaben" in erika.read("overview")
    assert "von 86,00 € bis 190,00 €" in erika.read("installment")


@pytest.mark.parametrize(
    ("amount", "holds"), [("119", True), ("264", True), ("118,99", False), ("264,01", False)]
)
def test_the_corridor_lies_around_what_a_year_costs(office, erika, amount, holds):
    page = erika.send("installment", amount=amount)

    assert installment(office) == (f"{amount}.00" if holds else "130.00")
    assert ("prüfen wir erst. Bitte schreiben" in page) is not holds


def test_the_suggestion_evens_out_the_period(erika):
    erika.send("reading", stand_ET=1615)

    # (2,296.19 − 2 × 130) over the ten Abschläge from March on
    assert "Unser Vorschlag 204,00 €" in erika.read("installment")


def test_less_than_the_corridor_is_one_request_to_a_clerk(office, erika):
    for amount in (60, 70):
        erika.send("installment", amount=amount, reason="Die Kinder sind ausgezogen")

    assert installment(office) == "130.00"
    assert "70,00" in Concern.objects.get(kind="installment", closed_on=None).text
    assert "Daran arbeiten wir" in erika.read("overview")


def test_a_vorauszahlung_is_not_lowered_alone(office, erika):
    Contract.objects.update(prepays_since=TODAY)

    erika.send("installment", amount=125)

    assert installment(office) == "130.00"


def test_a_bill_is_explained_line_by_line_and_is_new_until_opened(office):
    erika = Visitor(billed(office))
    bill = erika.contract.bills.get()
    assert "1 neu" in erika.read("overview")

    page = erika.read("bill", bill.pk)

    assert "900 kWh × 36,18 ct/kWh" in page
    assert "275/365 Jahr × 121,50 €/Jahr" in page
    assert "Rechnungsbetrag 1.616,78 €" in page
    assert erika.get("letter", bill.document_id).getvalue().startswith(b"%PDF")
    assert "1 neu" not in erika.read("overview")


def test_what_is_open_has_a_girocode_unless_it_will_be_debited(office):
    erika = Visitor(billed(office))
    office.pay("A", "2026-02-01", "616,78")
    otto = Visitor(household(office, "B", **with_mandate("B")), "otto@post.example")

    assert erika.get("account").context["payable"] == Decimal(office.account("A")["balance"])
    assert "Scannen Sie den GiroCode" in erika.read("account")
    assert "-616,78 €" in erika.read("account", jahr=2026)
    assert "GiroCode" not in otto.read("account", jahr="x")
    assert erika.post("statement").getvalue().startswith(b"%PDF")


def test_new_post_is_announced_once_without_its_subject(office, mailoutbox, monkeypatch):
    def notify():
        postbox.send_notices([each.pk for each in postbox.with_news(on(TODAY))], on(TODAY))
        mail_queue.send(mail_queue.due(), MailServer())

    def refuse(message):
        raise ConnectionRefusedError

    Visitor(billed(office))
    with monkeypatch.context() as patch:
        patch.setattr(EmailMessage, "send", refuse)
        notify()
    with time_machine.travel(timezone.now() + LONGEST_ATTEMPT):
        notify()
        notify()

    [notice] = mailoutbox
    assert "ein neues Schreiben" in notice.body
    assert "rechnung" not in notice.body.lower()


@pytest.mark.parametrize("page", ["mandate", "revoke_mandate", "payout_account"])
def test_bank_details_change_only_with_the_password_and_a_mail(office, mailoutbox, page):
    erika = Visitor(household(office, **with_mandate("A")), "login@post.example")
    values, before = {"iban": "de89 3704 0044 0532 0130 00", "mandate": "on"}, erika.contract.events.count()

    assert "Das Passwort stimmt nicht" in erika.send(page, password="falsch", **values)
    assert (erika.contract.events.count(), mailoutbox) == (before, [])
    result = erika.send(page, password=PASSWORD, **values)

    assert ("Sie überweisen selbst" if page == "revoke_mandate" else "Endung 3000") in result
    assert [each.to for each in mailoutbox] == [["erika@post.example"], ["login@post.example"]]
    assert IBAN not in result


def test_guessing_the_password_there_locks_too(erika):
    for _ in range(5):
        erika.send("payout_account", iban=IBAN, password="falsch")

    assert "Zu viele Fehlversuche" in erika.send("payout_account", iban=IBAN, password=PASSWORD)
