import re

import pytest
from django.contrib.auth.models import User
from django.urls import reverse

from tests.clerk import text
from tests.office import on
from tests.visitor import PASSWORD, TODAY, Visitor, household, last_link
from zaehlwerk.customers.models import Customer
from zaehlwerk.documents.models import Document
from zaehlwerk.selfservice.models import Access, CacheEntry
from zaehlwerk.workflows.selfservice import access

BY_ADDRESS, BY_CODE, ASK = "/zugang/einrichten/", "/zugang/code/", "/zugang/code/anfordern/"
CHOSEN = {"password": PASSWORD, "again": PASSWORD}


def code_in_letter(office):
    return re.search(r"Ihr Code: (\S+)", office.letter("A", "activation"))[1]


def log_in(visitor, email):
    return visitor.send("/zugang/anmelden/", login=email, password=PASSWORD)


def test_the_address_on_file_leads_to_a_login_and_its_link_works_once(office, guest):
    household(office)
    guest.send(BY_ADDRESS, number="k-a", email="Erika@Post.example")
    link = last_link()

    assert "zu kurz" in guest.send(link, password="kurz", again="kurz")
    assert "stimmen nicht überein" in guest.send(link, password=PASSWORD, again="anders")
    guest.send(link, **CHOSEN)

    assert "Guten Tag Frau Beispiel" in log_in(guest, "ERIKA@post.example")
    assert Visitor().client.get(link).status_code == 404
    assert not User.objects.get().is_staff


def test_known_and_unknown_customers_get_the_same_answers(office, guest, mailoutbox):
    household(office)

    by_address = {guest.send(BY_ADDRESS, number=number, email="fremd@post.example") for number in ("A", "X")}
    by_address.add(guest.send(BY_ADDRESS, number="A", email="erika@post.example"))
    by_post = {
        guest.send(ASK, number=number, postcode=code)
        for number, code in [("A", "09999"), ("A", "11111"), ("X", "09999")]
    }

    assert len(by_address) == len(by_post) == 1
    assert mailoutbox[0].body == mailoutbox[1].body
    assert [BY_ADDRESS in each.body for each in mailoutbox] == [False, False, True]


def test_the_password_reset_tells_nothing_either(erika, guest, mailoutbox):
    pages = {
        guest.send("/zugang/passwort/vergessen/", email=each)
        for each in ("erika@post.example", "x@post.example")
    }

    assert len(pages) == 1
    assert len(mailoutbox) == 2


def test_a_code_comes_by_post_even_to_those_who_take_email_and_once_a_fortnight(office, guest):
    household(office, Versand="E-Mail")
    for _ in range(2):
        guest.send(ASK, number="A", postcode="09999")
    office.night(TODAY, only="documents")

    assert Document.objects.get(kind="activation").channel == "post"


def test_a_code_opens_once_and_the_address_on_file_hears_of_it(office, guest, mailoutbox):
    access.send_code(household(office).pk, on(TODAY))
    code = code_in_letter(office)

    assert "Dieser Code stimmt nicht" in guest.send(BY_CODE, code="AAAA-BBBB-CCCC", email="neu@post.example")
    guest.send(BY_CODE, code=code.lower().replace("-", " "), email="neu@post.example")
    assert not Access.objects.exists()
    guest.send(last_link(), **CHOSEN)

    assert mailoutbox[-1].to == ["erika@post.example"]
    assert "Vertragskonto A" in log_in(guest, "neu@post.example")
    assert "schon benutzt" in Visitor().send(BY_CODE, code=code, email="dritte@post.example")


@pytest.mark.parametrize(("day", "works"), [("2026-04-11", True), ("2026-04-12", False)])
def test_a_code_lasts_sixty_days(office, guest, clock, day, works):
    access.send_code(household(office).pk, on(TODAY))
    clock.move_to(f"{day} 10:00+02:00")

    assert (
        "in Ihre E-Mails" in guest.send(BY_CODE, code=code_in_letter(office), email="a@post.example")
    ) is works


def test_no_code_goes_to_a_home_that_the_customer_has_left(office, guest):
    household(office, Lieferende="2026-01-31")

    guest.send(ASK, number="A", postcode="09999")

    assert not Document.objects.filter(kind="activation").exists()


def test_a_second_customer_number_joins_the_login_and_leaves_its_password(office, erika, guest):
    household(office, "B")
    guest.send(BY_ADDRESS, number="B", email="erika@post.example")
    guest.send(last_link(), password="ganz-anders-99", again="ganz-anders-99")

    page = log_in(guest, "erika@post.example")

    assert "Vertragskonto A" in page
    assert "Vertragskonto B" in page


def test_guessing_codes_is_cut_off_for_an_hour(guest, clock):
    answers = [guest.post(BY_CODE, code=f"X{n}", email=f"x{n}@post.example").status_code for n in range(21)]

    assert answers == [200] * 20 + [429]
    clock.shift(3660)
    assert guest.post(BY_CODE, code="X", email="x@post.example").status_code == 200
    assert CacheEntry.objects.count() == 2


def test_a_new_address_counts_once_its_link_is_confirmed_by_the_same_login(office, erika, mailoutbox):
    assert "Passwort stimmt nicht" in erika.send(
        "/portal/zugang/e-mail/", email="neu@post.example", password="x"
    )
    erika.send("/portal/zugang/e-mail/", email="Neu@post.example", password=PASSWORD)
    link = last_link()
    other = Visitor(household(office, "B", **{"E-Mail": "b@post.example"}), "b@post.example")
    assert other.client.post(link).status_code == 404

    erika.send(link)

    assert Customer.objects.get(number="K-A").email == "neu@post.example"
    assert mailoutbox[-1].to == ["erika@post.example"]
    assert "Guten Tag" in log_in(Visitor(), "neu@post.example")
    assert erika.client.get(link).status_code == 404


def test_a_customer_cannot_be_made_a_clerk(erika, clerk):
    user = erika.login.user

    assert user.username not in text(clerk.get("admin:auth_user_changelist"))
    clerk.client.post(
        reverse("admin:auth_user_change", args=[user.pk]), {"username": user.username, "is_staff": "on"}
    )

    assert not User.objects.get(pk=user.pk).is_staff


def test_a_revoked_access_ends_the_session_and_frees_the_address(erika, guest):
    access.revoke(Access.objects.all())

    assert "Noch kein Zugang?" in erika.read("overview")
    guest.send(BY_ADDRESS, number="A", email="erika@post.example")
    guest.send(last_link(), **CHOSEN)
    assert "Guten Tag" in log_in(guest, "erika@post.example")
