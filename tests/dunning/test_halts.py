"""Everything that halts the way to the cut."""

from decimal import Decimal

import pytest

from tests.dunning.debtor import NO_MAIL, Debtor
from tests.office import on, with_mandate
from tests.payments import bank
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.dunning import disconnection, protection
from zaehlwerk.dunning.law.facts import BlockKind
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind, ObjectionKind
from zaehlwerk.tariffs.models import Tariff


def test_a_payment_on_the_last_day_cancels_the_order_at_once(debtor):
    debtor.reach("ordered")
    # 2.50 € go to the fee first (§ 367 BGB), which leaves exactly twice the Abschlag.
    debtor.pay("102.50", day="2026-03-25")
    assert (debtor.stage, debtor.orders) == ("ordered", ["cut"])
    debtor.pay("0.01")
    assert (debtor.stage, debtor.orders) == ("reminded", ["cut", "cancel"])

    assert not debtor.do(disconnection.report_cut, debtor.today)
    assert (debtor.orders[-1], debtor.amounts("fee")) == ("restore", ["2.50"])


@pytest.mark.parametrize("day", ["2026-03-24", "2026-03-27"])
def test_a_cut_too_early_or_on_a_friday_is_undone_and_free(debtor, day):
    debtor.reach("ordered").night("2026-03-27")
    assert not debtor.do(disconnection.report_cut, on(day))
    assert (debtor.orders, debtor.amounts("fee")) == (["cut", "restore"], ["2.50"])


def test_no_approval_before_the_four_weeks_are_over(debtor):
    debtor.reach("announced").night("2026-03-23")
    with pytest.raises(Refusal, match=r"4 Wochen sind mit dem 23\.03\.2026 um"):
        debtor.do(disconnection.approve)


def test_a_threat_that_failed_to_send_starts_no_period(debtor):
    debtor.reach("reminded").night("2026-02-17", NO_MAIL)
    debtor.night("2026-03-10", NO_MAIL)
    assert (debtor.stage, debtor.letters("threat")) == ("threatened", [None])
    debtor.night("2026-03-10")
    debtor.wait_for("announced")
    assert debtor.earliest_cut == "2026-04-14"


def test_an_announcement_that_failed_to_send_is_written_anew(debtor):
    Tariff.objects.update(informs_welfare=True)
    debtor.reach("threatened").night("2026-03-05", NO_MAIL)
    debtor.night("2026-03-09")
    assert debtor.letters("announcement", "agreement_offer", "welfare_notice") == ["2026-03-09"] * 3
    assert debtor.earliest_cut == "2026-03-26"
    assert "ab dem 26.03.2026" in debtor.letter("announcement")


def test_after_skipped_nights_each_period_still_runs_in_full(debtor):
    for _ in range(2):
        debtor.night("2026-06-01")
    assert (debtor.stage, debtor.letters("reminder", "threat")) == ("reminded", ["2026-06-01"])


def test_an_unsent_reminder_goes_with_its_fee_while_others_are_written(office):
    Debtor(office, "B", "2026-01-16")
    paid = Debtor(office)
    paid.night("2026-01-22", NO_MAIL)
    # As the books stand when a credit arrives during the night.
    books = Books([paid.pk], paid.today)
    books.post(paid.pk, EntryKind.PAYMENT, Decimal(-200))
    books.save()
    paid.night("2026-02-23")
    assert (paid.stage, paid.letters("reminder"), paid.account["balance"]) == (None, [], "0.00")
    assert office.account("B")["balance"] == "102.50"
    office.audit()


def test_the_interval_holds_across_a_closed_case(debtor):
    debtor.night("2026-02-05")
    debtor.pay("102.50")
    assert debtor.stage is None
    for day in ("2026-03-04", "2026-03-05"):
        debtor.night(day)
    assert debtor.letters("reminder") == ["2026-02-05", "2026-03-05"]


def test_a_threat_is_repeated_after_six_months(debtor):
    debtor.reach("announced").night("2026-08-17")
    with pytest.raises(Refusal, match=r"trägt bis zum 17\.08\.2026"):
        debtor.do(disconnection.approve)
    debtor.night()
    assert debtor.letters("threat") == ["2026-02-17", "2026-08-18"]
    assert debtor.account["dunning"] == {"stage": "threatened", "earliest_cut": None}


def test_a_hold_cancels_the_order_and_a_new_announcement_follows_it(debtor):
    debtor.reach("ordered").do(protection.block, BlockKind.HOLD, "Jobcenter prüft", on("2026-04-20"))
    assert debtor.orders == ["cut", "cancel"]
    debtor.night("2026-04-20")
    debtor.night()
    assert debtor.letters("announcement") == ["2026-03-05", "2026-04-21"]


def test_a_contested_sum_does_not_count_until_it_is_settled(debtor):
    debtor.reach("announced")
    first = debtor.contract.entries.earliest("due_date")
    with pytest.raises(Refusal, match="nur 100,00"):
        debtor.do_with(protection.contest, first, ObjectionKind.DISPUTE, Decimal("100.01"))
    debtor.do_with(protection.contest, first, ObjectionKind.ARBITRATION, Decimal("0.01"))
    assert debtor.stage == "reminded"
    debtor.do_with(protection.settle_objection, first.objections.get(), "Zurückgenommen")
    debtor.night()
    assert debtor.letters("threat") == ["2026-02-17", "2026-03-06"]


def test_consent_starts_a_second_wait_and_passes_on_only_what_is_listed(debtor):
    debtor.reach("ordered").do(protection.note_consent)
    assert (debtor.stage, debtor.orders) == ("announced", ["cut", "cancel"])
    debtor.night()
    # Sent on 25 March; the eighth Werktag is 8 April.
    assert debtor.earliest_cut == "2026-04-09"
    notice = debtor.letter("welfare_notice")
    assert "Erika Beispiel, Lindenweg 1" in notice
    assert not [word for word in ("€", "Vertragskonto", "MaLo") if word in notice]


def test_a_returned_reminder_costs_nothing_and_is_sent_again(debtor):
    letter = debtor.reach("reminded").case.reminder
    debtor.statute.returned.add(letter.pk)
    debtor.do_with(protection.note_returned_mail, letter)
    debtor.night("2026-02-10")
    assert debtor.account["balance"] == "200.00"
    debtor.do_with(protection.lift, debtor.contract.blocks.get())
    debtor.night()
    assert debtor.letters("reminder") == ["2026-01-22", "2026-02-11"]


def test_a_debit_is_dunned_only_once_it_has_come_back(office):
    debtor = Debtor(office, **with_mandate("A"))
    office.night("2026-01-12")
    debit = bank.release("2026-01-12").instructions.get()
    debtor.night("2026-01-30")
    assert debtor.stage is None
    bank.statement(office, "2026-01-30", bank.returned("2026-01-30", debit, "MD06"))
    debtor.wait_for("reminded")
    assert "Abschlag Januar 2026" in debtor.letter("reminder")


def test_the_end_of_supply_ends_a_cut_and_its_unused_fee(debtor):
    debtor.reach("disconnected")
    Contract.objects.update(supply_end=on("2026-03-31"))
    debtor.night("2026-04-01")
    assert (debtor.stage, debtor.orders) == ("reminded", ["cut", "restore"])
    assert debtor.amounts("reversal") == ["-17.85"]
