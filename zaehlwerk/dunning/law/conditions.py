"""Each condition of a step, with its paragraph, its figures and whether it is met."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import ceil

from zaehlwerk.core import german
from zaehlwerk.core.period import DAY
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.workdays import workday_from
from zaehlwerk.dunning.law import days
from zaehlwerk.dunning.law.facts import Debt, Facts, Letter, Nature

HOUSE_RULE = "Hausregel"


@dataclass(frozen=True, slots=True)
class Condition:
    text: str
    basis: str
    met: bool
    met_from: date | None = None
    """If only time is lacking."""

    def __str__(self) -> str:
        return self.text if self.basis == HOUSE_RULE else f"{self.text.removesuffix('.')} ({self.basis})."


def _total(debts: list[Debt]) -> Decimal:
    return sum((debt.amount for debt in debts), ZERO)


class Checklist:
    def __init__(self, facts: Facts, today: date) -> None:
        self.facts, self.today, self.progress, self.law = facts, today, facts.progress, facts.regime(today)

    @cached_property
    def overdue(self) -> list[Debt]:
        """Returns the debts whose due day has passed.

        A day that is no Werktag moves to the next (§ 193 BGB).
        """
        facts = self.facts
        return [
            each
            for each in facts.debts
            if not each.left_out and workday_from(each.payable_until, facts.land) < self.today
        ]

    @cached_property
    def to_remind(self) -> list[Debt]:
        return [debt for debt in self.overdue if debt.nature is not Nature.ANCILLARY]

    @cached_property
    def in_default(self) -> list[Debt]:
        def reminded(debt: Debt) -> bool:
            return any(
                letter.names(debt) and (letter.received_on or date.max) < self.today
                for letter in self.progress.reminders
            )

        return [
            each
            for each in self.overdue
            if each.nature is Nature.PRINCIPAL and (each.by_calendar or reminded(each))
        ]

    @property
    def arrears(self) -> Decimal:
        """Returns the sum in default, without fees and interest, and less payments on account."""
        return max(_total(self.in_default) - self.facts.credit, ZERO)

    @property
    def needed(self) -> Decimal | None:
        """Returns the arrears that a cut requires, or None if they cannot be worked out."""
        facts, times, least = (
            self.facts,
            self.law.installments or 0,
            max(self.law.minimum or ZERO, Decimal("0.01")),
        )
        if facts.installment or not times:
            return max(least, times * (facts.installment or ZERO))
        if facts.annual_bill is None:
            return None
        return max(least, Decimal(ceil(Fraction(facts.annual_bill) * times * 100 / 12)).scaleb(-2))

    def _from(self, day: date | None, text: str, basis: str) -> Condition:
        return Condition(text, basis, day is not None and day <= self.today, day)

    def worth_reminding(self) -> Condition:
        owed, least = _total(self.to_remind) - self.facts.credit, self.facts.policy.minimum
        text = f"Überfällig sind {german.euro(max(owed, ZERO))}; gemahnt wird ab {german.euro(least)}."
        return Condition(text, HOUSE_RULE, owed > 0 and owed >= least)

    def end_of_grace(self, debt: Debt) -> date:
        """Counts from the Werktag on which the debt was payable (§ 193 BGB)."""
        return workday_from(debt.payable_until, self.facts.land) + timedelta(
            days=self.facts.policy.grace_days
        )

    def grace_over(self) -> Condition:
        """Checks that the days of grace are over.

        They count from when the sum was reached, so that a few old cents cost no new item its grace.
        """
        owed, policy = -self.facts.credit, self.facts.policy
        for debt in sorted(self.to_remind, key=lambda debt: debt.payable_until):
            owed += debt.amount
            if owed > 0 and owed >= policy.minimum:
                payable_on = german.day(workday_from(debt.payable_until, self.facts.land))
                text = f"Fällig seit dem {payable_on}; die Karenz beträgt {policy.grace_days} Tage."
                return self._from(self.end_of_grace(debt), text, HOUSE_RULE)
        return Condition("Die Karenz hat noch nicht begonnen.", HOUSE_RULE, False)

    def interval_over(self) -> Condition:
        last, interval = self.facts.last_reminder, self.facts.policy.interval_days
        if last is None:
            return Condition("Es gab noch keine Mahnung.", HOUSE_RULE, True)
        if last.sent_on is None:
            return Condition("Die letzte Mahnung ist noch nicht versandt.", HOUSE_RULE, False)
        text = (
            f"Die letzte Mahnung ging am {german.day(last.sent_on)} hinaus; "
            f"der Abstand beträgt {interval} Tage."
        )
        return self._from(last.sent_on + timedelta(days=max(interval, 1)), text, HOUSE_RULE)

    def may_write(self) -> Condition:
        found = [block.label for block in self.facts.blocks if block.stops_reminders]
        found += self._waiting_money()
        return Condition(
            f"{', '.join(found)}." if found else "Nichts hält Mahnungen an.", HOUSE_RULE, not found
        )

    def _waiting_money(self) -> list[str]:
        transfer = self.facts.waiting_transfer
        return [f"Ein Eingang über {transfer} wartet unter „Bankumsätze“"] if transfer else []

    def reminded_in_vain(self) -> Condition:
        """Checks that the arrears were dunned, and that the latest Mahnung's deadline has passed too."""
        about_arrears = [
            letter
            for letter in self.progress.reminders
            if any(letter.names(debt) for debt in self.in_default)
        ]
        if about_arrears and (deadline := days.deadline_of(self.facts, about_arrears[-1])):
            written_on = german.day(about_arrears[-1].written_on)
            text = f"Die Frist der Mahnung vom {written_on} läuft bis zum {german.day(deadline)}."
            return self._from(deadline + DAY, text, self.law.basis)
        return Condition(
            "Der Rückstand ist noch nicht mit einer zugegangenen Mahnung angemahnt.", self.law.basis, False
        )

    def threshold(self) -> Condition:
        facts, law, needed = self.facts, self.law, self.needed
        basis = law.threshold_basis or law.basis
        if needed is None:
            return Condition("Ohne Abschlag und Jahresprognose ist die Schwelle unbekannt.", basis, False)
        rule = f"mindestens {german.euro(law.minimum or ZERO)}"
        if law.installments and facts.installment:
            rule += f" und {law.installments} × der Abschlag von {german.euro(facts.installment)}"
        elif law.installments and facts.annual_bill is not None:
            annual_bill = german.euro(facts.annual_bill)
            rule += f" und {law.installments}/12 der erwarteten Jahresrechnung von {annual_bill}"
        text = f"Der Rückstand beträgt {german.euro(self.arrears)}. Nötig sind {german.euro(needed)}: {rule}."
        return Condition(text, basis, self.arrears >= needed)

    def still_supplied(self, day: date) -> Condition:
        end = self.facts.supply_end
        text = f"Die Lieferung endet am {german.day(end)}." if end else "Der Vertrag läuft."
        return Condition(text, self.law.basis, end is None or day <= end)

    def unblocked(self) -> Condition:
        found = [block.label for block in self.facts.blocks] + self._waiting_money()
        if self.facts.debit_under_way:
            found.append("Eine Lastschrift ist unterwegs")
        text = (
            f"{', '.join(found)}."
            if found
            else "Kein Härtefall, keine Zahlungsaussicht und keine Mahnsperre ist bekannt."
        )
        return Condition(text, self.law.basis, not found)

    def threat_holds(self, threat: Letter, day: date) -> Condition:
        until, written = days.threat_lasts_until(self.facts, threat), german.day(threat.written_on)

        return Condition(
            f"Die Androhung vom {written} trägt bis zum {german.day(until)}.", HOUSE_RULE, day <= until
        )

    def threat_period_over(self, threat: Letter, day: date) -> Condition:
        """Checks that the period after the threat is over by this day."""
        if threat.received_on is None:
            return Condition("Die Androhung ist noch nicht versandt.", self.law.basis, False)
        first = days.after_threat(self.facts, threat.received_on, self.today)
        text = (
            f"Die Androhung gilt am {german.day(threat.received_on)} als zugegangen; "
            f"{self.law.threat_weeks} Wochen sind mit dem {german.day(first - DAY)} um."
        )
        return Condition(text, self.law.basis, first <= day, first if day == self.today else None)

    def announced(self, announcement: Letter, cut: date) -> Condition:
        basis = self.law.notice_basis or self.law.basis
        if announcement.received_on is None:
            return Condition("Die Ankündigung ist noch nicht versandt.", basis, False)
        text = (
            f"Der Brief mit der Ankündigung gilt am {german.day(announcement.received_on)} als zugegangen; "
            "bis zur Sperre ab dem "
            f"{german.day(cut)} liegen mindestens {self.law.notice_workdays} volle Werktage."
        )
        return Condition(text, basis, True)

    def offered(self) -> Condition:
        offer, basis = self.progress.offer, self.law.agreement_basis or self.law.basis
        if self.progress.agreement_broken:
            return Condition("Die Abwendungsvereinbarung wurde nicht eingehalten.", basis, True)
        if offer and offer.sent_on:
            return Condition(
                f"Die Abwendungsvereinbarung wurde am {german.day(offer.sent_on)} angeboten und nicht "
                "angenommen.",
                basis,
                True,
            )
        return Condition("Das Angebot einer Abwendungsvereinbarung ist noch nicht versandt.", basis, False)

    def welfare_informed(self) -> Condition:
        notice, basis = self.progress.welfare_notice, "§ 41g Abs. 4 EnWG"
        if self.progress.consent_on is None:
            return Condition(
                "Es liegt keine Einwilligung zum Kontakt mit dem Sozialhilfeträger vor.", basis, True
            )
        if notice is None or notice.sent_on is None:
            return Condition("Die Nachricht an den Sozialhilfeträger ist noch nicht versandt.", basis, False)
        text = (
            f"Der Sozialhilfeträger wurde am {german.day(notice.sent_on)} informiert; "
            "die Sperre wartet acht Werktage."
        )
        return Condition(text, basis, True)
