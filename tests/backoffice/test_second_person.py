import pytest
from django.contrib.auth.models import Group, User
from django.test import Client

from tests.clerk import Clerk, text
from tests.office import IBAN, with_mandate
from zaehlwerk.payments.models import Approval, Instruction

OTHER_IBAN = "DE02500105170137075030"


@pytest.fixture
def colleague(clerk):
    user = User.objects.create_user("zweite", is_staff=True)
    user.groups.add(Group.objects.get(name="Forderungsmanagement"))
    client = Client()
    client.force_login(user)
    return Clerk(client)


def with_credit(office, clerk, number, amount, **columns):
    office.contract(number, "2026-02-01", "2027-01-31", Abschlag=0, **columns)
    office.pay(number, "2026-02-10", amount)
    clerk.act(number, "auszahlung")


def release(office, clerk):
    office.night("2026-02-10")
    return text(clerk.post("backoffice:proposals", direction="credit", date="2026-02-10"))


def paid_out():
    return sorted(
        (each.iban, str(each.total.amount)) for each in Instruction.objects.filter(progress="released")
    )


def decide(clerk, **values):
    return text(clerk.post("backoffice:approval", Approval.objects.waiting().get().pk, **values))


def test_nothing_goes_to_a_changed_account_on_one_clerks_word(office, clerk, colleague):
    with_credit(office, clerk, "A", 50, **with_mandate("A"))
    clerk.act("A", "auszahlungskonto", iban=OTHER_IBAN)

    assert "warten auf die Bestätigung" in release(office, colleague)
    assert "Bestätigen muss es eine zweite Person" in decide(clerk)
    decide(colleague)
    release(office, clerk)

    assert paid_out() == [(OTHER_IBAN, "50.00")]
    office.audit()


def test_a_refused_account_is_dropped(office, clerk, colleague):
    with_credit(office, clerk, "A", 50, **with_mandate("A"))
    clerk.act("A", "auszahlungskonto", iban=OTHER_IBAN)

    decide(colleague, wish="refuse")
    release(office, clerk)

    assert paid_out() == [(IBAN, "50.00")]


def test_a_new_mandate_is_no_way_around_it(office, clerk, colleague):
    with_credit(office, clerk, "A", 50)
    clerk.act("A", "mandat", iban=OTHER_IBAN)

    assert "warten auf die Bestätigung" in release(office, clerk)
    decide(colleague)
    assert "Freigegeben" in release(office, clerk)


def test_a_large_refund_waits_while_the_others_go(office, clerk, colleague):
    with_credit(office, clerk, "A", "999,99", **with_mandate("A"))
    with_credit(office, clerk, "B", 1000, **with_mandate("B"))

    assert "Der Rest wartet auf eine zweite Person" in release(office, clerk)
    assert paid_out() == [(IBAN, "999.99")]
    assert "Bestätigen muss es eine zweite Person" in decide(clerk)
    decide(colleague)
    release(office, clerk)
    assert len(paid_out()) == 2

    office.pay("B", "2026-02-10", 1000, "noch einmal")
    clerk.act("B", "auszahlung")
    assert "warten auf die Bestätigung" in release(office, clerk)
