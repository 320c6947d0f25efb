"""Holds a bill back until a clerk has released it. A release holds only for the figures seen."""

from collections.abc import Collection

from django.db.models import Q

from zaehlwerk.billing.calculation.bill import Calculation
from zaehlwerk.billing.calculation.facts import BillFacts
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core import german
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import Reason


class Releases:
    def __init__(self, contract_ids: Collection[int]) -> None:
        # A settled Klärfall about a rate counts too, because the bill may have been held for review since.
        still_count = Q(reason=Reason.MISSING_RATE) | Q(reason=Reason.REVIEW, resolved_on=None)
        cases = Clarification.objects.filter(still_count, contract__among=contract_ids).exclude(
            released_by=None
        )
        self._cases = grouped(cases.only("contract", "figures"), lambda case: case.contract_id)

    def require(self, contract_id: int, facts: BillFacts, bill: Calculation) -> None:
        """Raises `Obstacle` if the bill needs a release that no clerk has given."""
        released = [case.figures for case in self._cases[contract_id]]
        for obstacle in (_unknown_rates(facts.period, bill), _review(facts, bill)):
            if obstacle and obstacle.figures not in released:
                raise obstacle


def _unknown_rates(period: Period, bill: Calculation) -> Obstacle | None:
    unknown = [rate for rate in bill.provisional_rates if not rate.is_stand_in]
    if not unknown:
        return None
    listed = ", ".join(
        f"„{rate.name}“ ab dem {german.day(rate.since)} (zuletzt {german.number(rate.value)} {rate.unit})"
        for rate in unknown
    )
    return Obstacle(
        Reason.MISSING_RATE,
        f"Für die Rechnung vom {period} ist kein Satz bekannt für {listed}. Sie weist das nur als "
        "Bestandteil des Preises aus; ihr Betrag hängt nicht davon ab.",
        {"period": str(period), **{rate.name: str(rate.value) for rate in unknown}},
    )


def _review(facts: BillFacts, bill: Calculation) -> Obstacle | None:
    if not bill.objections:
        return None
    figures = {
        "kind": facts.kind.value,
        "start": str(facts.period.start),
        "end": str(facts.period.end),
        "kwh": str(bill.quantity.kwh),
        "gross": f"{bill.gross:.2f}",
    }
    to_settle = bill.gross - bill.demanded
    if abs(to_settle) > facts.limits.max_balance:
        figures["to_settle"] = f"{to_settle:.2f}"
    text = (
        f"{facts.kind.label} {facts.period}: {german.number(bill.quantity.kwh)} kWh, "
        f"{german.euro(bill.gross)}. {' '.join(bill.objections)}"
    )
    return Obstacle(Reason.REVIEW, text, figures)
