from datetime import date

import pytest
from django.core.mail import EmailMessage

from tests.clerk import text
from tests.office import malo_id, on
from tests.portal.test_public import ORDER
from tests.visitor import TODAY, household
from zaehlwerk.contracts.models import Contract, Order
from zaehlwerk.selfservice.models import Declaration
from zaehlwerk.workflows.lifecycle import orders
from zaehlwerk.workflows.selfservice import declarations

NOTICE = {
    "name": "Erika Beispiel",
    "number": "A",
    "street": "Lindenweg 1",
    "postcode": "09999",
    "email": "erika@post.example",
}
STRANGER = "fremd@post.example"


def end_of(number="A"):
    return Contract.objects.get(number=number).supply_end


@pytest.mark.parametrize(
    ("wished", "end"), [("", "2026-02-24"), ("2026-02-11", "2026-02-24"), ("2026-03-31", "2026-03-31")]
)
def test_a_notice_ends_the_contract_on_the_wished_or_the_earliest_day(office, guest, wished, end):
    household(office)

    guest.send("terminate", wished_end=wished, **NOTICE)

    assert end_of() == on(end)
    assert Declaration.objects.get().closed_on == on(TODAY)


def test_the_receipt_is_shown_mailed_and_can_be_saved(guest, mailoutbox):
    response = guest.post("terminate", kind="ordinary", **NOTICE)

    for receipt in (text(response), mailoutbox[0].body):
        for part in (
            "Ordentliche Kündigung",
            "am 10.02.2026 um 10:00",
            "frühestmöglichen",
            "„jetzt kündigen“",
        ):
            assert part in receipt
    assert mailoutbox[0].to == ["erika@post.example"]
    assert guest.post(response.request["PATH_INFO"]).getvalue().startswith(b"%PDF")


@pytest.mark.parametrize("email", ["erika@post.example", STRANGER])
def test_the_receipt_is_the_same_whether_or_not_the_contract_exists(office, guest, clock, mailoutbox, email):
    def give_notice():
        clock.move_to(f"{TODAY} 10:00+01:00", tick=False)
        return guest.send("terminate", **NOTICE | {"email": email})

    unknown = give_notice()
    household(office)

    assert give_notice() == unknown
    assert len({each.body for each in mailoutbox if each.to == [email]}) == 1


@pytest.mark.parametrize(
    "values",
    [
        {"name": "Otto Anders"},
        {"name": "Müller Schmidt Schneider Beispiel Fischer Weber"},
        {"number": ""},
        {"kind": "cause", "grounds": "Umzug"},
    ],
)
def test_a_doubtful_notice_waits_for_a_clerk_who_is_told(office, guest, mailoutbox, values):
    household(office)

    guest.send("terminate", **NOTICE | values)

    assert end_of() is None
    assert Declaration.objects.get().closed_on is None
    assert mailoutbox[-1].subject.startswith("Zu bearbeiten")


@pytest.mark.parametrize("page", ["terminate", "withdraw"])
def test_another_address_ends_nothing_and_the_customer_is_told_once(office, guest, mailoutbox, page):
    household(office)
    Contract.objects.update(withdrawal_until=on("2026-02-20"))

    for _ in range(2):
        guest.send(page, **NOTICE | {"email": STRANGER, "name": "Beispiel www.werbung.example"})

    assert end_of() is None
    assert Declaration.objects.filter(contract__number="A", closed_on=None).count() == 2
    [warning] = [each for each in mailoutbox if each.to == ["erika@post.example"]]
    assert warning.subject.startswith("Bitte prüfen")
    assert "am 10.02.2026" in warning.body
    assert "werbung" not in warning.body


def test_a_customer_without_an_address_on_file_is_told_by_letter(office, guest):
    household(office, **{"E-Mail": ""})

    guest.send("terminate", **NOTICE)

    assert end_of() is None
    assert "eine Kündigung zu Ihrem Vertragskonto A" in office.letter("A", "message")


def test_a_mistyped_number_alarms_no_other_customer(office, guest, mailoutbox):
    household(office)

    guest.send("terminate", **NOTICE | {"email": STRANGER, "name": "Otto Anders"})

    assert Declaration.objects.get().contract is None
    assert ["erika@post.example"] not in [each.to for each in mailoutbox]


def test_a_login_vouches_only_for_its_own_contracts(office, erika):
    household(office, "B", **{"E-Mail": "andere@post.example"})

    erika.send("/kuendigen/", number="B")
    erika.send("/kuendigen/", email=STRANGER)

    assert (end_of("A"), end_of("B")) == (date(2026, 2, 24), None)


def test_an_order_withdrawn_from_another_address_waits_and_cannot_be_accepted(guest, clerk, mailoutbox):
    guest.send("order", "strom-natur", step="order", malo_id=malo_id(99), **ORDER)
    order = Order.objects.get()

    guest.send("withdraw", name="Nora Neu", number=str(order.pk), email=STRANGER)

    assert "Bitte prüfen: Widerruf in Ihrem Namen" in [m.subject for m in mailoutbox if m.to == [order.email]]
    assert "wartet ein Widerruf" in text(clerk.post("backoffice:order", order.pk))
    pk = Declaration.objects.get().pk
    form = clerk.get("admin:settle_declaration", pk).context["form"]
    clerk.post("admin:settle_declaration", pk, number=str(form["number"].value()), kind="withdrawal")
    assert Order.objects.get().declined_on == on(TODAY)


def test_a_clerk_carries_it_out_from_the_day_of_its_receipt(office, guest, clerk):
    household(office)
    guest.send("terminate", **NOTICE | {"number": "weiß ich nicht"})
    pk = Declaration.objects.get().pk

    with clerk.on("2026-02-13"):
        assert "weiß ich nicht" in text(clerk.get("admin:selfservice_declaration_changelist", stand="offen"))
        assert "gibt es nicht" in text(
            clerk.post("admin:settle_declaration", pk, number="X", kind="ordinary")
        )
        clerk.post("admin:settle_declaration", pk, number="A", kind="ordinary")
        again = clerk.post("admin:settle_declaration", pk, number="A", kind="ordinary")

    assert end_of() == date(2026, 2, 24)
    assert "schon erledigt" in text(again)


def test_a_name_matches_however_its_umlauts_are_typed(office, guest):
    household(office, Name="Müller-Lüdenscheidt")

    guest.send("terminate", **NOTICE | {"name": "erika MUELLER LUEDENSCHEIDT"})

    assert end_of() == date(2026, 2, 24)


def test_a_customer_who_is_logged_in_finds_the_form_filled_and_learns_the_end(erika):
    assert "Die Lieferung endet am 24.02.2026" in erika.send("/kuendigen/")


@pytest.mark.parametrize("accepted", [False, True])
def test_a_withdrawal_reaches_an_order_or_its_contract(guest, accepted):
    guest.send("order", "strom-natur", step="order", malo_id=malo_id(99), **ORDER)
    order = Order.objects.get()
    if accepted:
        orders.accept(order.pk, on(TODAY))

    page = guest.send("withdraw", name="Nora Neu", number=f"Auftrag {order.pk}", email="nora@post.example")

    order.refresh_from_db()
    assert "Ihr Widerruf ist eingegangen" in page
    assert order.contract.end_reason == "withdrawal" if accepted else order.declined_on == on(TODAY)


def test_a_withdrawal_without_that_right_goes_to_a_clerk_with_the_reason(office, guest):
    household(office)

    guest.send("withdraw", name="Erika Beispiel", number="A", email="erika@post.example")

    assert end_of() is None
    assert "kein Widerrufsrecht" in Declaration.objects.get(contract__number="A", closed_on=None).remark


def test_a_dead_mail_server_loses_nothing_and_the_receipt_follows(
    office, guest, monkeypatch, clock, mailoutbox
):
    def refuse(message):
        raise ConnectionResetError

    household(office)
    with monkeypatch.context() as patch:
        patch.setattr(EmailMessage, "send", refuse)
        assert "Bitte speichern Sie diese Bestätigung" in guest.send("terminate", **NOTICE)

    clock.move_to("2026-02-11 01:00+01:00")
    office.night("2026-02-11", only="documents")

    assert end_of() == date(2026, 2, 24)
    assert [each.subject for each in mailoutbox] == ["Ihre Kündigung ist eingegangen"]


def test_a_declaration_without_a_contract_goes_three_years_after_it_was_settled(guest):
    guest.send("terminate", **NOTICE)
    pk = Declaration.objects.get().pk
    declarations.close(pk, "Kein Kunde.", on(TODAY))

    assert not declarations.unmailed_or_expired(on("2029-12-31"))
    declarations.mail_or_delete([pk], on("2030-01-01"))
    assert not Declaration.objects.exists()


def test_declarations_are_limited_and_the_refusal_names_another_way(guest):
    answers = [guest.post("terminate", kind="ordinary", **NOTICE) for _ in range(11)]

    assert [each.status_code for each in answers] == [200] * 10 + [429]
    assert "gilt genauso" in text(answers[-1])
