import pytest
from django.contrib.auth.models import User

from tests.clerk import text
from tests.office import IBAN, on, with_mandate
from tests.payments import bank
from tests.visitor import PASSWORD, Visitor
from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.models import Customer
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.payments.models import Approval, BankLine, Instruction
from zaehlwerk.payments.sepa import batches
from zaehlwerk.selfservice.models import Access

OTHER_IBAN = "DE02500105170137075030"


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


def test_a_debit_that_was_only_released_makes_no_account_trusted(office, clerk):
    office.contract("A", "2026-01-01", "2026-12-31", Abschlag=10)
    with clerk.on("2026-01-02"):
        clerk.client.force_login(User.objects.get())
        clerk.act("A", "mandat", iban=OTHER_IBAN)
    office.night("2026-01-02")
    office.night("2026-01-19")
    batches.withdraw(bank.release("2026-01-19").pk, on("2026-01-19"))
    clerk.client.force_login(User.objects.get())
    office.pay("A", "2026-02-10", 500)
    clerk.act("A", "auszahlung")

    assert "warten auf die Bestätigung" in release(office, clerk)


@pytest.mark.parametrize(("is_returned", "is_paid_out"), [(False, True), (True, False)])
def test_a_booked_debit_does_unless_it_came_back(office, clerk, is_returned, is_paid_out):
    office.contract("A", "2026-01-01", "2026-12-31", Abschlag=10, **with_mandate("A"))
    Mandate.objects.update(entered_by=User.objects.get())
    office.night("2026-01-12")
    debit = bank.release("2026-01-12").instructions.get()
    returns = [bank.returned("2026-01-16", debit, "AM04")] if is_returned else []
    bank.statement(office, "2026-01-19", bank.collected("2026-01-15", debit), *returns)
    office.pay("A", "2026-02-10", 500)
    clerk.act("A", "auszahlung")
    release(office, clerk)

    assert bool(paid_out()) == is_paid_out


def change_customer(clerk, **values):
    customer = Customer.objects.get()
    page = clerk.get("admin:customers_customer_change", customer.pk)
    shown = {field.name: field.value() or "" for field in page.context["adminform"].form}
    no_consents = {"consents-TOTAL_FORMS": 0, "consents-INITIAL_FORMS": 0}
    clerk.post("admin:customers_customer_change", customer.pk, **shown | no_consents | values)


@pytest.mark.parametrize(
    "change",
    [{"email": "ich@post.example"}, {"street": "Hinterhof", "postcode": "09999", "city": "Musterstadt"}],
    ids=["e-mail", "postal address"],
)
def test_an_account_from_a_login_that_followed_a_clerks_change_needs_approval(office, clerk, change):
    with_credit(office, clerk, "A", 50, **{"E-Mail": "erika@post.example"})
    change_customer(clerk, **change)
    impostor = Visitor(Contract.objects.get(), "ich@post.example")
    Access.objects.update(since="2026-02-10")
    impostor.send("payout_account", iban=OTHER_IBAN, password=PASSWORD)

    assert "warten auf die Bestätigung" in release(office, clerk)
    assert "Bestätigen muss es eine zweite Person" in decide(clerk)


def test_a_login_from_before_the_change_does_not_and_the_old_address_is_told(office, clerk, mailoutbox):
    with_credit(office, clerk, "A", 50, **{"E-Mail": "erika@post.example"})
    erika = Visitor(Contract.objects.get())
    change_customer(clerk, email="neu@post.example")
    [warning] = mailoutbox
    erika.send("payout_account", iban=OTHER_IBAN, password=PASSWORD)
    release(office, clerk)

    assert (warning.to, warning.subject) == (["erika@post.example"], "Ihre E-Mail-Adresse wurde geändert")
    assert paid_out() == [(OTHER_IBAN, "50.00")]


def test_refunds_below_the_limit_add_up(office, clerk):
    with_credit(office, clerk, "A", 600, **with_mandate("A"))
    release(office, clerk)
    office.pay("A", "2026-02-10", 400)
    clerk.act("A", "auszahlung")

    assert "warten auf die Bestätigung" in release(office, clerk)


@pytest.mark.parametrize(("wish", "balances"), [("", ["0.00", "0.00"]), ("refuse", ["-50.00", "0.00"])])
def test_a_credit_from_another_customer_stays_until_a_second_person_decides(
    office, clerk, colleague, wish, balances
):
    office.contract("A", "2026-02-01", "2027-01-31", Abschlag=0)
    office.contract("B", "2026-02-01", "2027-01-31", Abschlag=0, **with_mandate("B"))
    office.pay("A", "2026-02-10", 50)
    clerk.act("A", "umbuchung", target="B", amount="50", reason="Falsches Konto")
    clerk.act("B", "auszahlung")

    assert "warten auf die Bestätigung" in release(office, colleague)
    assert "Bestätigen muss es eine zweite Person" in decide(clerk)
    decide(colleague, wish=wish)
    release(office, clerk)

    assert [office.account(number)["balance"] for number in "AB"] == balances
    office.audit()


def test_cash_is_taken_back_or_paid_out_only_with_a_second_person(office, clerk, colleague):
    office.contract("A", "2026-02-01", "2027-01-31", Abschlag=0, **with_mandate("A"))
    clerk.act("A", "barzahlung", amount="120")
    clerk.act("A", "ruecknahme", entry=Entry.objects.get().pk, reason="Falsches Konto")
    assert office.account("A")["balance"] == "-120.00"
    assert "Bestätigen muss es eine zweite Person" in decide(clerk)
    decide(colleague)
    assert office.account("A")["balance"] == "0.00"

    clerk.act("A", "barzahlung", amount="80")
    clerk.act("A", "auszahlung")
    assert "warten auf die Bestätigung" in release(office, clerk)


def test_a_transfer_assigned_by_hand_is_not_paid_out_on_the_word_of_whoever_assigned_it(
    office, clerk, colleague
):
    office.contract("A", "2026-02-01", "2027-01-31", Abschlag=0, **with_mandate("A"))
    bank.statement(office, "2026-02-10", bank.transfer("2026-02-09", 900, "Strom"))
    clerk.post("backoffice:bank_line", BankLine.objects.get().pk, account_0="A")
    clerk.act("A", "auszahlung")

    assert "warten auf die Bestätigung" in release(office, colleague)
    assert "Bestätigen muss es eine zweite Person" in decide(clerk)


def test_a_large_sum_is_sent_back_only_by_another_clerk(office, clerk, colleague):
    bank.statement(office, "2026-02-10", bank.transfer("2026-02-09", 1000, "Irrtum"))
    clerk.post("backoffice:bank_line", BankLine.objects.get().pk, wish="send_back")

    assert "warten auf die Bestätigung" in release(office, clerk)
    release(office, colleague)
    assert paid_out() == [(bank.STRANGER, "1000.00")]
