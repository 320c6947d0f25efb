"""The state of a case with its reasons, for the clerk's page and for a court."""

from datetime import date
from typing import Any

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import Supplier
from zaehlwerk.documents.models import Channel, Document, LetterKind
from zaehlwerk.dunning.facts_loader import FactsLoader
from zaehlwerk.dunning.law.decision import decide
from zaehlwerk.dunning.letter_contents import CaseRecord
from zaehlwerk.ledger.open_items import OpenItems


def case_overview(contract: Contract, today: date) -> dict[str, Any]:
    facts_loader = FactsLoader([contract], OpenItems([contract.pk], today))
    facts = facts_loader.facts(contract)
    decision, case = decide(facts, today), facts_loader.cases.get(contract.pk)
    latest = case or next(reversed(facts_loader.earlier_cases[contract.pk]), None)
    since = latest.opened_on if latest else today
    documents = contract.documents.filter(date__gte=since).defer("content")
    timeline = [
        *(
            {"date": each.date, "text": text, "reasons": reasons, "user": str(each.user or "")}
            for each in contract.events.filter(date__gte=since).select_related("user").order_by("pk")
            for text, *reasons in [each.text.split("\n")]
        ),
        *(
            {"date": each.date, "text": each.title, "letter": each.pk, "dispatch": each.dispatch_note}
            for each in documents.order_by("pk")
        ),
        *(
            {"date": each.date, "text": each.label, "amount": each.amount}
            for each in contract.entries.filter(date__gte=since, total__lt=0).order_by("pk")
        ),
    ]
    return {
        "stage": case.get_stage_display() if case else "Kein offener Mahnfall",
        "law": facts.regime(today),
        "step": decision.step.label,
        "step_code": decision.step,
        "is_due": decision.is_due,
        "expected_on": decision.expected_on,
        "cut_on": decision.cut_on,
        "conditions": decision.conditions,
        "arrears": decision.arrears,
        "credit": facts.credit,
        "debts": [{"debt": debt, "counts": debt in decision.in_default} for debt in facts.debts],
        "timeline": sorted(timeline, key=lambda row: row["date"]),
    }


def order_under_way(contract: Contract, today: date) -> Document | None:
    """Returns a cancellation or an order to restore that the grid operator cannot have yet."""
    order = contract.documents.filter(kind=LetterKind.GRID_ORDER, withdrawn_on=None).order_by("pk").last()
    if order is None or order.content["action"] == "cut" or order.channel == Channel.EMAIL:
        return None
    return order if (order.received_on or date.max) > today else None


def as_letter(contract: Contract, today: date) -> Document:
    """Returns the disclosure as an unsaved letter."""
    title = "Stand des Mahnverfahrens"
    content = CaseRecord(**case_overview(contract, today))
    return content.write(title, contract, Supplier.current(), today)
