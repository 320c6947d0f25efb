"""The one function that says what happens next to an account, and why."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import assert_never

from zaehlwerk.core import german
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Term
from zaehlwerk.dunning.law import days
from zaehlwerk.dunning.law.conditions import HOUSE_RULE, Checklist, Condition
from zaehlwerk.dunning.law.facts import BlockKind, Debt, Facts, Stage

# Without new debts, more letters would only pile up fees.
MOST_REMINDERS = 3


class Step(Term):
    NOTHING = "nothing", "Nichts"
    REMIND = "remind", "Mahnung"
    THREATEN = "threaten", "Sperrandrohung"
    ANNOUNCE = "announce", "Sperrankündigung"
    APPROVE = "approve", "Freigabe des Sperrauftrags"
    AWAIT_CUT = "await_cut", "Meldung des Netzbetreibers"
    BREAK_AGREEMENT = "break_agreement", "Ende der Abwendungsvereinbarung"
    OFFER = "offer", "Angebot der Abwendungsvereinbarung"
    INFORM_WELFARE = "inform_welfare", "Nachricht an den Sozialhilfeträger"
    STEP_BACK = "step_back", "Rückstufung"
    RESTORE = "restore", "Auftrag zur Wiederherstellung"
    CLOSE = "close", "Abschluss des Falls"

    @property
    def helps_the_customer(self) -> bool:
        """Tells whether the step helps the customer. Such steps are taken at once, by day too."""
        return self in (Step.OFFER, Step.INFORM_WELFARE, Step.STEP_BACK, Step.RESTORE, Step.CLOSE)


@dataclass(frozen=True, slots=True)
class Decision:
    step: Step
    conditions: tuple[Condition, ...]
    arrears: Decimal
    overdue: tuple[Debt, ...]
    in_default: tuple[Debt, ...]
    grounds: tuple[Condition, ...]
    """The threshold and the blocks, which a termination for default needs too."""
    cut_on: date | None = None
    back_to: Stage | None = None
    is_also_reminder: bool = False

    @property
    def is_due(self) -> bool:
        """Tells whether the step is to be taken now.

        For a step back, the conditions are those that have failed.
        """
        return self.step is Step.STEP_BACK or (
            self.step is not Step.NOTHING and all(each.met for each in self.conditions)
        )

    @property
    def expected_on(self) -> date | None:
        """Returns the day on which the step falls due if nothing changes, where only time is lacking."""
        waits = [each.met_from for each in self.conditions if not each.met]
        return max(filter(None, waits)) if waits and all(waits) else None


def decide(facts: Facts, today: date) -> Decision:
    return _Judge(facts, today).decide()


class _Judge(Checklist):
    def decide(self) -> Decision:
        match self.progress.stage:
            case None:
                return self._reminder()
            case Stage.REMINDED:
                return self._after_reminder()
            case Stage.AGREEMENT:
                return self._under_agreement()
            case Stage.DISCONNECTED:
                return self._while_disconnected()
            case Stage.ORDERED if self.progress.for_theft:
                return self._for_theft()
            case Stage.THREATENED | Stage.ANNOUNCED | Stage.ORDERED:
                return self._relief() or self._duty() or self._towards_the_cut()
            case _:
                assert_never(self.progress.stage)

    def _decision(
        self, step: Step, *conditions: Condition, cut_on: date | None = None, back_to: Stage | None = None
    ) -> Decision:
        grounds = self.threshold(), self.unblocked()
        return Decision(
            step,
            conditions,
            self.arrears,
            tuple(self.overdue),
            tuple(self.in_default),
            grounds,
            cut_on,
            back_to,
        )

    def _grounds(self) -> list[Condition]:
        return [self.threshold(), self.unblocked(), self.still_supplied(self._planned_cut())]

    def _reminder(self) -> Decision:
        conditions = self.grace_over(), self.worth_reminding(), self.interval_over(), self.may_write()
        if self.facts.policy.threat_with_reminder and all(each.met for each in self._grounds()):
            return replace(
                self._decision(Step.THREATEN, *conditions, *self._grounds()), is_also_reminder=True
            )
        return self._decision(Step.REMIND, *conditions)

    def _after_reminder(self) -> Decision:
        owed = self.worth_reminding()
        if not owed.met or BlockKind.HANDED_OVER in self.facts.blocks:
            return self._decision(
                Step.CLOSE, Condition(self.may_write().text if owed.met else owed.text, HOUSE_RULE, True)
            )
        threat, reminder = (
            self._decision(Step.THREATEN, self.reminded_in_vain(), *self._grounds()),
            self._reminder(),
        )
        if threat.is_due or threat.expected_on:
            return threat
        has_ended = not self.still_supplied(self.today).met
        reminders = self.progress.reminders
        not_yet_named = [debt for debt in self.to_remind if not any(each.names(debt) for each in reminders)]
        if not reminders or any(self.end_of_grace(debt) <= self.today for debt in not_yet_named):
            return reminder if reminder.is_due or has_ended else threat
        if has_ended:
            return (
                reminder
                if self.progress.reminder_count < MOST_REMINDERS
                else self._decision(Step.NOTHING, self.still_supplied(self.today))
            )
        return threat

    def _cut_day(self) -> date:
        """Returns the day of the cut as it would be announced, ordered or carried out today."""
        facts, today = self.facts, self.today
        if earliest := days.earliest_cut(facts, today):
            order = self.progress.order
            return (
                max(order.named_day, today)
                if order and order.named_day
                else days.cut_day_from(max(earliest, today + DAY), facts.land)
            )
        cut = days.after_notice(facts, days.receipt_by_post(facts, today), today)
        if self.progress.consent_on:
            sent_on = self.progress.welfare_notice and self.progress.welfare_notice.sent_on
            cut = days.cut_day_from(max(cut, days.after_welfare_notice(facts, sent_on or today)), facts.land)
        return cut

    def _relief(self) -> Decision | None:
        """Returns the step back to before a letter that has lost its ground, if there is one."""
        progress, cut, unblocked = self.progress, self._cut_day(), self.unblocked()
        assert progress.threat
        conditions = [
            self.threshold(),
            self.still_supplied(cut),
            self.threat_holds(progress.threat, self.today),
        ]
        if progress.threat.sent_on is None:
            conditions.append(unblocked)
        if failed := [each for each in conditions if not each.met]:
            return self._decision(Step.STEP_BACK, *failed, back_to=Stage.REMINDED)
        if progress.announcement is None:
            return None
        if not unblocked.met:
            return self._decision(Step.STEP_BACK, unblocked, back_to=Stage.THREATENED)
        earliest = days.earliest_cut(self.facts, self.today)
        assert earliest
        for letter, stage in ((progress.announcement, Stage.THREATENED), (progress.order, Stage.ANNOUNCED)):
            can_stand = stage is Stage.THREATENED and progress.announcement.sent_on
            if letter and letter.named_day and letter.named_day < earliest and not can_stand:
                text = (
                    f"Der {german.day(letter.named_day)} ist nicht zu halten; "
                    f"gesperrt werden darf erst am {german.day(earliest)}."
                )
                return self._decision(Step.STEP_BACK, Condition(text, self.law.basis, False), back_to=stage)
        return None

    def _duty(self) -> Decision | None:
        progress = self.progress
        if (asked := progress.offer_requested_on) and not (
            progress.offer and progress.offer.written_on >= asked
        ):
            text = (
                f"Der Kunde hat das Angebot am {german.day(asked)} verlangt; "
                "es ist binnen einer Woche zu machen."
            )
            return self._decision(Step.OFFER, Condition(text, self.law.agreement_basis or HOUSE_RULE, True))
        if (
            self.law.offers_agreement
            and progress.announcement
            and not (progress.offer or progress.agreement_broken)
        ):
            text = "Zur Ankündigung gehört ein Angebot, und der Kunde hat keines."
            return self._decision(
                Step.OFFER, Condition(text, self.law.agreement_basis or self.law.basis, True)
            )
        if progress.consent_on and progress.welfare_notice is None:
            text = f"Der Kunde hat am {german.day(progress.consent_on)} eingewilligt."
            return self._decision(
                Step.INFORM_WELFARE, Condition(text, "§ 41g Abs. 4 EnWG", True), cut_on=self._planned_cut()
            )
        return None

    def _planned_cut(self) -> date:
        threat = self.progress.threat
        received_on = (threat and threat.received_on) or days.receipt_by_post(self.facts, self.today)
        return days.cut_day_from(
            max(self._cut_day(), days.after_threat(self.facts, received_on, self.today)), self.facts.land
        )

    def _towards_the_cut(self) -> Decision:
        progress, cut = self.progress, self._cut_day()
        assert progress.threat
        grounds = [
            self.threshold(),
            self.unblocked(),
            self.still_supplied(cut),
            self.threat_holds(progress.threat, cut),
        ]
        if progress.announcement is None:
            period = self.threat_period_over(progress.threat, cut)
            if not period.met and progress.threat.received_on:
                period = replace(period, met_from=self._first_day_to_announce(progress.threat.received_on))
            return self._decision(Step.ANNOUNCE, *grounds, period, cut_on=self._planned_cut())
        conditions = [
            *grounds,
            self.threat_period_over(progress.threat, self.today),
            self.announced(progress.announcement, cut),
        ]
        if self.law.offers_agreement:
            conditions.append(self.offered())
        if self.law.involves_welfare:
            conditions.append(self.welfare_informed())
        if progress.order and (failed := [each for each in conditions if not each.met]):
            return self._decision(Step.STEP_BACK, *failed, back_to=Stage.ANNOUNCED)
        return self._decision(Step.AWAIT_CUT if progress.order else Step.APPROVE, *conditions, cut_on=cut)

    def _first_day_to_announce(self, threat_received_on: date) -> date:
        facts, day, first_cut = (
            self.facts,
            self.today,
            days.after_threat(self.facts, threat_received_on, self.today),
        )
        while days.after_notice(facts, days.receipt_by_post(facts, day), self.today) < first_cut:
            day += DAY
        return day

    def _under_agreement(self) -> Decision:
        basis = self.law.agreement_basis or HOUSE_RULE
        if not self.progress.agreement_rest:
            return self._decision(
                Step.CLOSE, Condition("Von den vereinbarten Raten ist nichts mehr offen.", basis, True)
            )
        rest = Condition(
            f"Von den Raten sind noch {german.euro(self.progress.agreement_rest)} offen.", basis, True
        )
        if not self.to_remind:
            return self._decision(
                Step.NOTHING, rest, Condition("Raten und Abschläge sind pünktlich gezahlt.", basis, True)
            )
        return self._decision(
            Step.BREAK_AGREEMENT, rest, self.grace_over(), self.worth_reminding(), self.may_write()
        )

    def _while_disconnected(self) -> Decision:
        progress, basis = self.progress, "§ 41f Abs. 7 EnWG" if self.law.name == "D" else self.law.basis
        if not (supplied := self.still_supplied(self.today)).met:
            # Whoever is supplied there next has given no ground for a cut.
            return self._decision(Step.RESTORE, replace(supplied, met=True))
        if BlockKind.HARDSHIP in self.facts.blocks:
            return self._decision(
                Step.RESTORE, Condition(f"{BlockKind.HARDSHIP.label}.", self.law.basis, True)
            )
        threshold = self.threshold()
        lapsed = Condition(
            f"Der Rückstand muss unter der Schwelle liegen. {threshold.text}", basis, not threshold.met
        )
        if progress.for_theft:
            lapsed = Condition(
                "Die unbefugte Entnahme ist noch nicht als abgestellt vermerkt.", "§ 19 GVV", False
            )
        text = (
            "Von den Kosten der Unterbrechung und Wiederherstellung sind "
            f"{german.euro(progress.cut_costs_open)} offen."
        )
        return self._decision(Step.RESTORE, lapsed, Condition(text, basis, not progress.cut_costs_open))

    def _for_theft(self) -> Decision:
        if BlockKind.HARDSHIP in self.facts.blocks:
            return self._decision(Step.STEP_BACK, self.unblocked(), back_to=Stage.REMINDED)
        if not (supplied := self.still_supplied(self.today)).met:
            return self._decision(Step.STEP_BACK, supplied, back_to=Stage.REMINDED)
        return self._decision(
            Step.AWAIT_CUT, Condition("Energie wird am Zähler vorbei entnommen.", "§ 19 GVV", True)
        )
