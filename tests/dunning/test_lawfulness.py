"""Whatever happens to an account, the statute's checker finds nothing."""

from contextlib import suppress
from dataclasses import replace

import pytest
from django.core.management import CommandError
from django.db import transaction
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from tests.dunning.debtor import NO_MAIL, USUAL, Debtor
from tests.dunning.statute import DAY, UnlawfulError, is_werktag
from tests.office import with_mandate
from tests.payments import bank
from zaehlwerk.billing import corrections
from zaehlwerk.core.errors import Refusal
from zaehlwerk.dunning import agreements, disconnection, protection
from zaehlwerk.dunning.law import days, regimes
from zaehlwerk.dunning.law.facts import BlockKind
from zaehlwerk.ledger import manual_postings
from zaehlwerk.ledger.kinds import ObjectionKind
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.payments.sepa.proposals import proposed

euros = st.decimals("0.01", "350", places=2)


class Account(RuleBasedStateMachine):
    def __init__(self, office):
        super().__init__()
        self.office, self.savepoint = office, transaction.savepoint()

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    @initialize(
        tariff=st.sampled_from(["strom-basis", "strom-natur", "strom-waerme"]),
        year=st.sampled_from([2026, 2025, 2023]),
        stage=st.sampled_from(["ordered", "announced", "threatened", "reminded"]),
    )
    def fall_behind(self, tariff, year, stage):
        mandate = with_mandate("A", f"{year}-08-01")
        self.debtor = Debtor(self.office, "A", f"{year}-09-01", Tarif=tariff, **mandate)
        self.contract = self.debtor.contract
        Mandate.objects.update(suspended_on=self.debtor.today)
        self.debtor.wait_for(stage)

    @invariant()
    def is_lawful(self):
        self.debtor.statute.check(self.debtor.today)

    def attempt(self, action, *arguments, **options):
        with suppress(Refusal):
            return self.debtor.do_with(action, *arguments, **options)

    @rule(count=st.integers(1, 25), mail_fails=st.sampled_from([False, False, False, True]))
    def time_passes(self, count, mail_fails):
        self.debtor.night(self.debtor.today + count * DAY, NO_MAIL if mail_fails else USUAL)

    @rule()
    def the_supplier_presses_on(self):
        debtor = self.debtor
        debtor.night(max(debtor.case_overview["expected_on"] or debtor.today + 9 * DAY, debtor.today + DAY))
        self.attempt(disconnection.approve, debtor.pk)

    @rule(works=st.booleans())
    def the_operator_comes(self, works):
        debtor = self.debtor
        due = debtor.stage == "ordered" and debtor.case.order.content["named_day"] <= str(debtor.today)
        if due and works and is_werktag(debtor.today) and is_werktag(debtor.today + DAY):
            assert debtor.cut()
        elif due:
            debtor.statute.note_failure()
            debtor.do(disconnection.report_failure, debtor.today)

    @rule(amount=euros, purpose=st.sampled_from(["", "Rate", "Abschlag"]))
    def pays(self, amount, purpose):
        self.debtor.pay(amount, purpose)

    @rule()
    def a_payment_comes_back(self):
        if payment := self.contract.entries.filter(kind="payment", reversal=None).last():
            self.attempt(manual_postings.undo, payment, "Rückruf")
            return
        Mandate.objects.update(suspended_on=None)
        self.debtor.night(jobs=("sepa", *USUAL))
        if proposed().filter(direction="debit").exists():
            debit = bank.release(str(self.debtor.today)).instructions.get()
            self.debtor.night(debit.date + 3 * DAY)
            day = str(self.debtor.today)
            bank.statement(self.office, day, bank.returned(day, debit, "MD06"))
        Mandate.objects.update(suspended_on=self.debtor.today)

    @rule(amount=st.none() | euros, kind=st.sampled_from(ObjectionKind))
    def disputes_or_gives_in(self, amount, kind):
        entry = self.contract.entries.filter(open__gt=0).order_by("pk").first()
        if entry and (objection := entry.objections.filter(ended_on=None).first()):
            self.attempt(protection.settle_objection, objection, "Erledigt")
        elif entry:
            self.attempt(protection.contest, entry, kind, amount)

    @rule(
        kind=st.sampled_from([BlockKind.HARDSHIP, BlockKind.PROSPECT, BlockKind.HOLD]),
        count=st.integers(0, 20),
    )
    def is_protected(self, kind, count):
        self.attempt(protection.block, self.debtor.pk, kind, "Grund", self.debtor.today + count * DAY)

    @rule(answer=st.sampled_from([protection.request_offer, protection.note_consent]))
    def sends_a_form(self, answer):
        self.attempt(answer, self.debtor.pk)

    @rule(months=st.none() | st.integers(1, 24), ordinary=st.booleans())
    def agrees(self, months, ordinary):
        if ordinary:
            self.attempt(agreements.spread, self.debtor.pk, months or 1, None)
        else:
            self.attempt(agreements.accept, self.debtor.pk, months)

    @rule()
    def a_letter_comes_back(self):
        sent = self.contract.documents.filter(kind__in=["reminder", "threat", "announcement"]).exclude(
            sent_on=None
        )
        letter, case = sent.latest("pk"), self.debtor.case
        if case and letter.pk in (case.reminder_id, case.threat_id, case.announcement_id):
            self.debtor.statute.returned.add(letter.pk)
            self.debtor.do_with(protection.note_returned_mail, letter)
            self.debtor.do_with(protection.lift, self.contract.blocks.latest("pk"))

    @rule(kwh=st.integers(400, 1800))
    def is_billed_or_the_bill_cancelled(self, kwh):
        cutoff = self.contract.next_cutoff
        if bill := self.contract.bills.filter(is_valid=True).first():
            self.attempt(corrections.cancel_only, bill, "Irrtum", traceable=False)
            return
        self.debtor.night(max(self.debtor.today, cutoff) + DAY)
        registers = ["HT", "NT"] if self.contract.tariff.code == "strom-waerme" else ["ET"]
        for register in registers * (not self.contract.bills.exists()):
            row = {"Zählernummer": "Z-A", "Zählwerk": register, "Datum": cutoff, "Stand": 1000 + kwh}
            with suppress(CommandError):
                self.office.load("readings", [row], str(self.debtor.today))
        self.debtor.night(jobs=("billing", *USUAL))


def test_nothing_makes_dunning_break_the_law(office):
    run_state_machine_as_test(
        lambda: Account(office), settings=settings(max_examples=6, stateful_step_count=20)
    )


@pytest.mark.parametrize(
    ("shortened", "finding"),
    [
        ({"threat_weeks": 3}, "less than four weeks"),
        ({"notice_workdays": 7}, "too few Werktage"),
        ({"installments": 1}, "below the threshold"),
    ],
)
def test_the_checker_notices_a_harsher_law(debtor, monkeypatch, shortened, finding):
    *earlier, (since, basic, special) = regimes.TABLE
    monkeypatch.setattr(regimes, "TABLE", (*earlier, (since, replace(basic, **shortened), special)))
    with pytest.raises(UnlawfulError, match=finding):
        debtor.wait_for("ordered")


def test_the_checker_notices_a_shorter_wait_for_the_welfare_office(debtor, monkeypatch):
    monkeypatch.setattr(days, "WELFARE_WORKDAYS", 7)
    debtor.reach("ordered").do(protection.note_consent)
    with pytest.raises(UnlawfulError, match="Sozialhilfeträger"):
        debtor.wait_for("ordered")
