"""What the dunning letters say. Each is returned unsaved."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from math import ceil
from typing import Any

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.period import add_months
from zaehlwerk.documents import letters
from zaehlwerk.documents.contents import LetterContent, ListedItem
from zaehlwerk.documents.models import Channel, Document, LetterKind
from zaehlwerk.dunning.costs import expected_costs, operator_of
from zaehlwerk.dunning.facts_loader import FactsLoader
from zaehlwerk.dunning.law import days
from zaehlwerk.dunning.law.decision import Decision
from zaehlwerk.dunning.law.facts import Facts
from zaehlwerk.dunning.law.interest import Accrual
from zaehlwerk.dunning.law.regimes import Regime
from zaehlwerk.dunning.letter_contents import (
    AboutTheCut,
    AgreementOffer,
    Announcement,
    Debts,
    GridOrder,
    Reminder,
    Threat,
    WelfareNotice,
)
from zaehlwerk.dunning.models import Security
from zaehlwerk.ledger.arrangements import Schedule, monthly_rates
from zaehlwerk.metering.models import Meter
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.rates import RateTable

# The size of rate that an offer aims for, within the months that the law allows.
BEARABLE_RATE = 25


def proposed_months(law: Regime, debt: Decimal) -> int:
    allowed = law.months_for(debt)
    return min(max(ceil(debt / BEARABLE_RATE), allowed[0]), allowed[-1])


def first_rate_day(earliest: date) -> date:
    return earliest if earliest.day == 1 else add_months(earliest.replace(day=1), 1)


def listed(schedule: Schedule) -> dict[str, Any]:
    return {"dues": [{"day": day, "amount": amount} for day, amount in schedule]}


class DunningLetters:
    def __init__(self, facts_loader: FactsLoader) -> None:
        self.facts_loader, self.supplier, self.today = facts_loader, facts_loader.supplier, facts_loader.today

    @cached_property
    def rates(self) -> RateTable:
        return load_rates()

    @cached_property
    def _secured(self) -> set[int]:
        held = Security.objects.filter(contract__in=self.facts_loader.contracts, released_on=None)
        return set(held.values_list("contract", flat=True))

    def write(
        self, kind: LetterKind, title: str, contract: Contract, /, *, by_post: bool = True, **body: Any
    ) -> Document:
        letter = letters.write(kind, title, contract, self.supplier, self.today, **body)
        letter.by_post = by_post
        return letter

    def letter(
        self, content: LetterContent, title: str, contract: Contract, *, by_post: bool = True
    ) -> Document:
        return self.write(content.letter_kind, title, contract, by_post=by_post, **vars(content))

    def deadline(self, contract: Contract, facts: Facts, channel: Channel | None) -> date:
        return days.reminder_deadline(
            facts, letters.expected_receipt(contract, self.supplier, self.today, channel)
        )

    def _debts(self, contract: Contract, facts: Facts, decision: Decision, added: list[ListedItem]) -> Debts:
        items: list[ListedItem] = [
            {"text": debt.text, "due_date": debt.due_date, "amount": debt.amount} for debt in decision.overdue
        ]
        items += added
        if facts.credit:
            items.append({"text": "Guthaben", "due_date": self.today, "amount": -facts.credit})
        return {
            "items": items,
            "total": sum_of(item["amount"] for item in items),
            "arrears": decision.arrears,
            "secured": contract.pk in self._secured,
        }

    def reminder(
        self,
        contract: Contract,
        facts: Facts,
        decision: Decision,
        added: list[ListedItem],
        *,
        named_day: date | None = None,
        accruals: Sequence[Accrual] = (),
    ) -> Document:
        content = Reminder(
            **self._debts(contract, facts, decision, added),
            named_day=named_day,
            accruals=accruals,
            has_ended=contract.supply_end is not None and contract.supply_end < self.today,
            deadline_days=facts.policy.deadline_days,
        )
        return self.letter(content, "Mahnung", contract, by_post=False)

    def _about_the_cut(self, contract: Contract, facts: Facts) -> AboutTheCut:
        return {
            "law": facts.regime(self.today),
            "costs": expected_costs(contract, self.supplier, self.rates.standard_vat(self.today)),
            "help": {
                "social_welfare": self.supplier.social_welfare,
                "debt_advice": self.supplier.debt_advice,
            },
        }

    def threat(
        self,
        contract: Contract,
        facts: Facts,
        decision: Decision,
        added: list[ListedItem],
        *,
        named_day: date | None = None,
        accruals: Sequence[Accrual] = (),
    ) -> Document:
        content = Threat(
            **self._debts(contract, facts, decision, added),
            **self._about_the_cut(contract, facts),
            first_day=days.after_threat(facts, days.receipt_by_post(facts, self.today), self.today),
            named_day=named_day,
            accruals=accruals,
        )
        title = "Mahnung und Androhung einer Sperre" if named_day else "Androhung einer Sperre"
        return self.letter(content, title, contract)

    def announcement(self, contract: Contract, facts: Facts, decision: Decision) -> Document:
        assert facts.progress.threat
        content = Announcement(
            **self._debts(contract, facts, decision, []),
            **self._about_the_cut(contract, facts),
            named_day=decision.cut_on,
            threat_on=facts.progress.threat.written_on,
            broken=facts.progress.agreement_broken,
        )
        return self.letter(content, "Ankündigung der Sperre", contract)

    def offer(self, contract: Contract, facts: Facts, decision: Decision) -> Document:
        law, debt = facts.regime(self.today), decision.arrears
        months, allowed = proposed_months(law, debt), law.months_for(debt)
        first_day = first_rate_day(letters.due_date(contract, self.supplier, self.today))
        content = AgreementOffer(
            law=law,
            debt=debt,
            items=[
                {"text": each.text, "due_date": each.due_date, "amount": each.amount}
                for each in decision.in_default
            ],
            months=months,
            shortest=allowed[0],
            longest=allowed[-1],
            plan=listed(monthly_rates(debt, months, first_day)),
        )
        return self.letter(content, "Angebot einer Abwendungsvereinbarung", contract)

    def welfare_notice(self, contract: Contract, cut_on: date | None, *, consented: bool) -> Document:
        """Writes the notice to the Sozialhilfeträger, which names no number and no amount (§ 41g(6) EnWG)."""
        place = contract.customer.address or contract.supply_point.address
        content = WelfareNotice(
            recipient=[part.strip() for part in self.supplier.social_welfare.split(",")],
            person=f"{contract.names_on(self.today)}, {place}",
            cut_on=cut_on,
            consented=consented,
        )
        return self.letter(content, "Drohende Unterbrechung der Energieversorgung", contract)

    def grid_order(
        self,
        contract: Contract,
        action: str,
        day: date | None = None,
        *,
        basis: str = "",
        for_theft: bool = False,
        ordered_on: date | None = None,
    ) -> Document:
        """Writes an order to the grid operator. `action` is cut, cancel or restore."""
        operator = operator_of(contract, self.supplier)
        titles = {
            "cut": "Sperrauftrag",
            "cancel": "Storno des Sperrauftrags",
            "restore": "Auftrag zur Wiederherstellung",
        }
        meters = Meter.objects.filter(supply_point=contract.supply_point, removed_on=None)
        content = GridOrder(
            recipient=[operator.name, operator.street, f"{operator.postcode} {operator.city}"],
            to_email=operator.email,
            action=action,
            named_day=day,
            person=contract.names_on(self.today),
            meters=list(meters.values_list("number", flat=True)),
            basis=basis,
            for_theft=for_theft,
            ordered_on=ordered_on,
        )
        return self.letter(content, titles[action], contract)
