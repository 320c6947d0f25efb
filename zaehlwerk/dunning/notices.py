"""What the dunning letters say. Each is returned unsaved."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from math import ceil
from typing import Any

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.period import add_months
from zaehlwerk.documents import letters
from zaehlwerk.documents.models import Channel, Document, LetterKind
from zaehlwerk.dunning.costs import expected_costs, operator_of
from zaehlwerk.dunning.facts_loader import FactsLoader
from zaehlwerk.dunning.law import days
from zaehlwerk.dunning.law.decision import Decision
from zaehlwerk.dunning.law.facts import Facts
from zaehlwerk.dunning.law.regimes import Regime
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

    def deadline(self, contract: Contract, facts: Facts, channel: Channel | None) -> date:
        return days.reminder_deadline(facts, letters.receipt(contract, self.supplier, self.today, channel))

    def _debts(
        self, contract: Contract, facts: Facts, decision: Decision, added: list[dict[str, Any]]
    ) -> dict[str, Any]:
        items = [
            {"text": debt.text, "due_date": debt.due_date, "amount": debt.amount} for debt in decision.overdue
        ]
        items += added
        if facts.credit:
            items.append({"text": "Guthaben", "due_date": self.today, "amount": -facts.credit})
        return {
            "items": items,
            "total": sum(item["amount"] for item in items),
            "arrears": decision.arrears,
            "secured": contract.pk in self._secured,
        }

    def reminder(
        self, contract: Contract, facts: Facts, decision: Decision, added: list[dict[str, Any]], **body: Any
    ) -> Document:
        body |= self._debts(contract, facts, decision, added)
        has_ended = contract.supply_end is not None and contract.supply_end < self.today
        return self.write(
            LetterKind.REMINDER,
            "Mahnung",
            contract,
            by_post=False,
            has_ended=has_ended,
            deadline_days=facts.policy.deadline_days,
            **body,
        )

    def _about_the_cut(self, contract: Contract, facts: Facts) -> dict[str, Any]:
        return {
            "law": facts.regime(self.today),
            "costs": expected_costs(contract, self.supplier, self.rates.standard_vat(self.today)),
            "help": {
                "social_welfare": self.supplier.social_welfare,
                "debt_advice": self.supplier.debt_advice,
            },
        }

    def threat(
        self, contract: Contract, facts: Facts, decision: Decision, added: list[dict[str, Any]], **body: Any
    ) -> Document:
        first = days.after_threat(facts, days.receipt_by_post(facts, self.today), self.today)
        body |= self._debts(contract, facts, decision, added) | self._about_the_cut(contract, facts)
        title = "Mahnung und Androhung einer Sperre" if "named_day" in body else "Androhung einer Sperre"
        return self.write(LetterKind.THREAT, title, contract, first_day=first, **body)

    def announcement(self, contract: Contract, facts: Facts, decision: Decision) -> Document:
        assert facts.progress.threat
        body = self._debts(contract, facts, decision, []) | self._about_the_cut(contract, facts)
        body |= {"threat_on": facts.progress.threat.written_on, "broken": facts.progress.agreement_broken}
        return self.write(
            LetterKind.ANNOUNCEMENT, "Ankündigung der Sperre", contract, named_day=decision.cut_on, **body
        )

    def offer(self, contract: Contract, facts: Facts, decision: Decision) -> Document:
        law, debt = facts.regime(self.today), decision.arrears
        months, allowed = proposed_months(law, debt), law.months_for(debt)
        first_day = first_rate_day(letters.due_date(contract, self.supplier, self.today))
        return self.write(
            LetterKind.AGREEMENT_OFFER,
            "Angebot einer Abwendungsvereinbarung",
            contract,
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

    def _to_a_third_party(
        self, kind: LetterKind, title: str, contract: Contract, recipient: list[str], **body: Any
    ) -> Document:
        return self.write(
            kind, title, contract, recipient=recipient, greeting="Sehr geehrte Damen und Herren", **body
        )

    def welfare_notice(self, contract: Contract, cut_on: date | None, *, consented: bool) -> Document:
        """Writes the notice to the Sozialhilfeträger.

        § 41g(6) EnWG lists what may be passed on, and that is no number and no amount.
        """
        recipient, place = (
            [part.strip() for part in self.supplier.social_welfare.split(",")],
            contract.postal_address,
        )
        return self._to_a_third_party(
            LetterKind.WELFARE_NOTICE,
            "Drohende Unterbrechung der Energieversorgung",
            contract,
            recipient,
            account="",
            customer_number="",
            supply_point=None,
            person=(
                f"{contract.customer.full_name}, {place.street} {place.house_number}, "
                f"{place.postcode} {place.city}"
            ),
            cut_on=cut_on,
            consented=consented,
        )

    def grid_order(self, contract: Contract, action: str, day: date | None = None, **body: Any) -> Document:
        """Writes an order to the grid operator. `action` is cut, cancel or restore."""
        operator = operator_of(contract, self.supplier)
        titles = {
            "cut": "Sperrauftrag",
            "cancel": "Storno des Sperrauftrags",
            "restore": "Auftrag zur Wiederherstellung",
        }
        return self._to_a_third_party(
            LetterKind.GRID_ORDER,
            titles[action],
            contract,
            [operator.name, operator.street, f"{operator.postcode} {operator.city}"],
            to_email=operator.email,
            action=action,
            named_day=day,
            person=contract.customer.full_name,
            meters=list(
                Meter.objects.filter(supply_point=contract.supply_point, removed_on=None).values_list(
                    "number", flat=True
                )
            ),
            **body,
        )
