"""What a customer in arrears can do alone. In doubt the cut waits, and a clerk looks afterwards."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction

from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import ConcernKind, Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.documents import letters
from zaehlwerk.dunning import agreements, protection
from zaehlwerk.dunning.facts_loader import FactsLoader
from zaehlwerk.dunning.law.decision import decide
from zaehlwerk.dunning.law.facts import BlockKind, Nature, Stage
from zaehlwerk.dunning.notices import first_rate_day, proposed_months
from zaehlwerk.ledger.arrangements import Schedule, monthly_rates
from zaehlwerk.ledger.kinds import ObjectionKind
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.workflows.lifecycle import concerns
from zaehlwerk.workflows.selfservice import requests

BEFORE_THE_CUT = (Stage.THREATENED, Stage.ANNOUNCED, Stage.ORDERED)


@dataclass(frozen=True, slots=True)
class Offer:
    debt: Decimal
    proposed: int
    schedules: dict[int, Schedule]
    """By their length in months."""


class Situation:
    """The dunning decision on one account as it stands today. It locks and changes nothing."""

    def __init__(self, contract: Contract, today: date) -> None:
        self.contract, self.today, self.items = contract, today, OpenItems([contract.pk], today)
        facts_loader = FactsLoader([contract], self.items)
        self.case, self.facts = facts_loader.cases.get(contract.pk), facts_loader.facts(contract)
        self.decision, self.law = decide(self.facts, today), self.facts.regime(today)

    @property
    def offer(self) -> Offer | None:
        """Returns the Abwendungsvereinbarung that the law or a letter offers.

        Goodwill is a clerk's to grant.
        """
        case = self.case
        if not case or case.stage not in BEFORE_THE_CUT or case.for_theft or case.agreement_id:
            return None
        if not (case.offer_id or (self.law.offers_agreement and not case.agreement_broken)):
            return None
        owed = {debt.entry_id for debt in self.decision.overdue if debt.nature is Nature.PRINCIPAL}
        claims = self.items.claims(self.contract.pk)
        if not (
            debt := sum((each.amount for each in claims if each.entry.pk in owed and not each.remark), ZERO)
        ):
            return None
        first_day = first_rate_day(letters.due_date(self.contract, Supplier.current(), self.today))
        schedules = {months: monthly_rates(debt, months, first_day) for months in self.law.months_for(debt)}
        return Offer(debt, proposed_months(self.law, debt), schedules)


@transaction.atomic
def accept_agreement(contract_id: int, debt: Decimal, months: int, today: date) -> None:
    """Concludes the agreement on offer. `debt` is the sum that the customer was shown."""
    offer = Situation(Contract.objects.locked(contract_id), today).offer
    if offer is None or offer.debt != debt:
        raise Refusal("Ihr Rückstand hat sich inzwischen geändert. Bitte sehen Sie sich die neuen Raten an.")
    agreements.accept(contract_id, months, today)


@transaction.atomic
def report_hardship(contract_id: int, text: str, today: date) -> bool:
    """Returns whether a cut is barred now. Reconnecting on a bare claim is left to a clerk, the same day."""
    contract = Contract.objects.locked(contract_id)
    if contract.dunning_stage == Stage.DISCONNECTED:
        note = "Die Versorgung ist gesperrt. Trifft das zu, bitte sofort als Härtefall erfassen."
        requests.ask(contract, ConcernKind.HARDSHIP, f"{text}\n\n{note}", today, timedelta(0))
        return False
    note = (
        "Ein Sperrhindernis ist gesetzt. Trägt der Grund nicht, bitte antworten und es im Mahnfall aufheben."
    )
    requests.ask(contract, ConcernKind.HARDSHIP, f"{text}\n\n{note}", today)
    if not contract.blocks.holding_on(today).filter(kind=BlockKind.HARDSHIP).exists():
        protection.block(
            contract_id, BlockKind.HARDSHIP, "Im Portal gemeldet, noch nicht geprüft.", None, today
        )
    return True


@transaction.atomic
def dispute(bill: Bill, amount: Decimal | None, text: str, today: date) -> Decimal:
    """Records a dispute (§ 41f(3) EnWG), and returns the part that is no longer collected or dunned."""
    Contract.objects.locked(bill.contract_id)
    claims = OpenItems([bill.contract_id], today).claims(bill.contract_id)
    free = sum(
        (each.amount for each in claims if each.entry.pk == bill.entry_id and not each.objection), ZERO
    )
    text = (
        f"Beanstandung der Rechnung {bill}{f' in Höhe von {german.euro(amount)}' if amount else ''}: {text}"
    )
    if held := min(free, amount or free):
        protection.contest(bill.entry, ObjectionKind.DISPUTE, held, today)
        text += f"\n\n{german.euro(held)} ruhen, bis im Mahnfall „Einwand erledigt“ erfasst ist."
    concerns.take_complaint(bill.contract_id, today, text, today)
    return held
