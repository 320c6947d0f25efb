"""Each debit and refund has the amount and day of the last letter about it, and every page says the same."""

import json
from decimal import Decimal

import pytest
import time_machine

from tests.api.caller import Caller
from tests.clerk import text
from tests.office import IBAN, on, with_mandate
from tests.payments import bank
from tests.rates import carry_rates_into
from tests.visitor import Visitor
from zaehlwerk.billing.models import AnnouncedAmount
from zaehlwerk.billing.plans import change_installment
from zaehlwerk.contracts.models import Contract
from zaehlwerk.documents.models import Document
from zaehlwerk.dunning import agreements
from zaehlwerk.ledger import manual_postings
from zaehlwerk.payments.models import Direction
from zaehlwerk.payments.sepa import batches
from zaehlwerk.payments.sepa.proposals import proposed
from zaehlwerk.workflows import bank_details

MONEY_STEPS = "installments,payments,documents"


def release_all(office, day):
    """What the files of this day hold, as (day, amount); a refund is negative."""
    office.night(day, only=MONEY_STEPS)
    return [
        (str(each.date), str(each.booked_amount))
        for direction, proposed_for in sorted(set(proposed().values_list("direction", "date")))
        for each in batches.release(Direction(direction), proposed_for, on(day)).instructions.all()
    ]


def last_dues(count=2):
    dues = Document.objects.filter(content__has_key="plan").latest("pk").content["plan"]["dues"]
    return [(due["day"], due["amount"]) for due in dues[:count]]


def billed_during_debit(office, kwh):
    """1,100 EUR are paid and 100 EUR under way. 2,000 kWh cost 941.06 EUR, and 2,550 kWh 1,155.55 EUR."""
    carry_rates_into(2027)
    columns = {
        "Abschlag": 100,
        "Gezahlte Abschläge": 1100,
        "Jahresverbrauch": 3000,
        **with_mandate("A", "2026-01-16"),
    }
    office.contract("A", "2026-01-16", "2027-01-15", "2027-01-01", **columns)
    office.night("2027-01-11", only=MONEY_STEPS)
    batch = bank.release("2027-01-11")
    office.read("A", "2027-01-15", 1000 + kwh)
    office.night("2027-01-16")
    return batch


def with_credit_set_off(office, **columns):
    """The bill of 1,650.80 EUR leaves 48.07 EUR for the Abschlag of 130 EUR on Saturday, 15 February."""
    columns |= {"Jahresverbrauch": 3500, "Abschlag": 120, "Gezahlte Abschläge": "1698,87"}
    contract = office.contract("A", "2024-01-01", "2024-12-31", "2025-01-16", **columns)
    office.read("A", "2024-12-31", 4500)
    office.night("2025-01-16")
    return contract


def test_a_refund_counts_the_debit_under_way(office):
    billed_during_debit(office, 2000)

    letter = office.letter("A", "invoice")
    assert "Lastschrift zum 15.01.2027, schon bei der Bank −100,00 €" in letter
    assert "Ihr Guthaben: 258,94 € Wir überweisen es bis zum 30.01.2027" in letter
    assert release_all(office, "2027-01-16") == [("2027-01-18", "-258.94")]
    office.night("2027-01-17", only=MONEY_STEPS)
    assert (Document.objects.latest("pk").kind, AnnouncedAmount.objects.count()) == ("invoice", 0)
    office.audit()


def test_a_set_off_counts_the_debit_under_way(office):
    billed_during_debit(office, 2550)

    letter = office.letter("A", "invoice")
    assert "Ihr Guthaben: 44,45 €" in letter
    assert "Abschlag am 15.02.2027. Er beträgt dann einmalig 51,55 €" in letter
    assert release_all(office, "2027-02-09") == [("2027-02-15", "51.55")]
    contract = Contract.objects.get()
    page = Visitor(contract).read("bill", contract.bills.get().pk)
    assert "Ihr Guthaben für 16.01.2026 bis 15.01.2027 44,45 €" in page
    office.audit()


@pytest.mark.parametrize(
    ("kwh", "dues", "refunds"),
    [
        (2550, [("2027-02-05", "55.55"), ("2027-02-15", "96.00")], []),
        (2000, [("2027-02-15", "78.00")], [("2027-01-18", "-158.94")]),
    ],
)
def test_a_new_letter_follows_where_the_counted_debit_is_withdrawn(office, kwh, dues, refunds):
    batches.withdraw(billed_during_debit(office, kwh).pk, on("2027-01-17"))

    assert release_all(office, "2027-01-18") == refunds

    assert last_dues(len(dues)) == dues
    assert ("bleiben 158,94 €" in office.letter("A", "message")) == bool(refunds)
    assert release_all(office, "2027-02-01") + release_all(office, "2027-02-09") == dues
    assert Document.objects.filter(kind="message").count() == 1
    office.audit()


def test_a_credit_that_is_paid_out_after_all_is_announced_two_weeks_before_the_full_installment(office):
    contract = with_credit_set_off(office, **with_mandate("A"))
    manual_postings.order_refund(contract, on("2025-02-05"))

    assert release_all(office, "2025-02-05") == [("2025-02-05", "-48.07")]

    assert last_dues() == [("2025-02-25", "130.00"), ("2025-03-17", "130.00")]
    assert release_all(office, "2025-02-12") == []
    assert release_all(office, "2025-02-20") == [("2025-02-25", "130.00")]


def test_letters_pages_api_and_file_agree_on_an_installment_with_a_credit_set_off(office, clerk):
    contract = with_credit_set_off(office, **{"E-Mail": "erika@post.example"})
    assert last_dues() == [("2025-02-15", "81.93"), ("2025-03-15", "130.00")]
    expected = [("2025-02-17", "81.93"), ("2025-03-17", "130.00")]

    bank_details.grant(contract.pk, on("2025-01-17"), iban=IBAN, holder="", signed_on=on("2025-01-17"))
    assert last_dues() == expected
    office.night("2025-01-17", only="documents")
    change_installment(contract.pk, 140, on("2025-02-03"))
    assert last_dues() == [expected[0], ("2025-03-17", "140.00")]
    assert "am 17.02.2025 sind 48,07 € Guthaben schon abgezogen" in office.letter("A", "installment_plan")

    api = Caller(office)

    def every_door_agrees(day):
        with time_machine.travel(f"{day} 10:00+01:00"):
            assert "Nächster Abschlag 81,93 € am 17.02.2025" in Visitor(contract).read("overview")
            assert "Nächste Zahlung 81,93 € am 17.02.2025" in text(
                clerk.get("backoffice:account", contract.pk)
            )
            assert api.read("accounts/A")["next_payment"] == {
                "date": "2025-02-17", "amount": "81.93", "method": "direct_debit",
            }  # fmt: skip

    every_door_agrees("2025-02-03")
    assert release_all(office, "2025-02-10") == expected[:1]
    every_door_agrees("2025-02-16")


def test_a_bill_and_an_installment_on_one_day_are_listed_and_collected_as_one_debit(office):
    columns = {"Jahresverbrauch": 3500, "Abschlag": 120, "Gezahlte Abschläge": 1600, **with_mandate("A")}
    office.contract("A", "2024-01-01", "2024-12-31", "2025-01-28", **columns)
    office.read("A", "2024-12-31", 4500)
    office.night("2025-01-28")

    assert "entfallen 120,00 € auf den Abschlag und 50,80 € auf andere" in office.letter("A", "invoice")
    assert release_all(office, "2025-02-10") == []
    assert release_all(office, "2025-02-11") == last_dues(1) == [("2025-02-17", "170.80")]


def test_the_later_rates_of_an_item_stay_in_view_while_one_is_collected(office):
    columns = {"Jahresverbrauch": 3500, "Abschlag": 0, "Gezahlte Abschläge": "1350,80", **with_mandate("A")}
    office.contract("A", "2024-01-01", "2024-12-31", "2025-01-16", **columns)
    office.read("A", "2024-12-31", 4500)
    office.night("2025-01-16")
    agreements.spread(Contract.objects.get().pk, 3, on("2025-02-10"), on("2025-01-17"))
    assert release_all(office, "2025-02-05") == [("2025-02-10", "100.00")]
    assert release_all(office, "2025-02-11") == [("2025-02-17", "130.00")]

    def next_payment(day):
        return json.loads(office.run("accounts", "--date", day))["next_payment"]

    assert [tuple(next_payment(day).values())[:2] for day in ("2025-02-10", "2025-02-11", "2025-02-18")] == [
        ("2025-02-10", "100.00"), ("2025-02-17", "130.00"), ("2025-03-10", "100.00"),
    ]  # fmt: skip


def test_a_payment_after_the_final_bill_is_announced_before_it_goes_back(office):
    office.contract("A", Abschlag=0, Lieferende="2025-12-31", **with_mandate("A"))
    office.read("A", "2025-12-31", 3500)
    office.night("2026-01-02", only="billing")
    office.pay("A", "2026-01-05", Decimal(office.account("A")["balance"]) + 24)

    assert release_all(office, "2026-01-06") == [("2026-01-06", "-24.00")]
    assert "Guthaben von 24,00 €. Wir überweisen es bis zum 20.01.2026" in office.letter("A", "message")
    office.night("2026-01-07", only=MONEY_STEPS)
    assert Document.objects.filter(kind="message").count() == 1
