"""What a customer asks for and a clerk decides."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Concern, ConcernKind, Contract
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.workflows.lifecycle import moves

USUAL_TIME = timedelta(weeks=1)


def ask(
    contract: Contract, kind: ConcernKind, text: str, today: date, time: timedelta = USUAL_TIME
) -> Concern:
    concern = Concern.objects.create(
        contract=contract, kind=kind, opened_on=today, due_on=today + time, text=text
    )
    record(contract, today, f"{concern} im Portal gemeldet.")
    return concern


def _ask_anew(contract: Contract, kind: ConcernKind, text: str, today: date) -> None:
    """Records a wish. A second wish joins the first, whose day of receipt and deadline stand."""
    if waiting := contract.concerns.filter(kind=kind, closed_on=None).first():
        waiting.text += f"\n\nNachtrag vom {german.day(today)}: {text}"
        waiting.save()
    else:
        ask(contract, kind, text, today)


@transaction.atomic
def ask_for_installment(contract_id: int, amount: Decimal, reason: str, today: date) -> None:
    """Asks a clerk for another Abschlag.

    A credible case for much lower consumption is to be taken into account (§ 13(1) GVV).
    """
    text = f"Gewünschter Abschlag: {german.euro(amount)}. Begründung: {reason}"
    _ask_anew(Contract.objects.locked(contract_id), ConcernKind.INSTALLMENT, text, today)


@transaction.atomic
def ask_for_rates(contract_id: int, wish: str, today: date) -> None:
    _ask_anew(Contract.objects.locked(contract_id), ConcernKind.RATES, wish, today)


@transaction.atomic
def report_move(contract_id: int, move: moves.Move, next_occupant: str, today: date) -> bool:
    """Returns whether it is settled. Only a clerk knows whether the contract can go along to the new home."""
    contract = Contract.objects.locked(contract_id)
    if move.last_day < (earliest := next_termination(contract.commitment, today, moving=True).ends_on):
        raise Refusal(f"Der letzte Liefertag kann frühestens der {german.day(earliest)} sein.")
    occupant = f"Danach zieht ein: {next_occupant}." if next_occupant else ""
    if not moves.continues(contract, replace(move, reach=moves.Reach.SAME_GRID), today):
        moves.relocate(contract.pk, move, today)
        if occupant:
            ask(contract, ConcernKind.MOVE, f"Der Auszug ist erfasst. {occupant}", today)
        return True
    home = move.new_home
    parts = [
        f"Letzter Liefertag: {german.day(move.last_day)}.",
        "Neue Anschrift: {street} {house_number}, {postcode} {city}.".format(**move.address),
        "Der Vertrag soll mitgehen."
        if move.wants_to_stay
        else "Der Vertrag soll enden; laut Tarif kann er mitgehen.",
        f"Einzug am {german.day(home['wished_start'])}." if home.get("wished_start") else "",
        f"Zähler dort: {home['meter_number']}." if home.get("meter_number") else "",
        f"MaLo-ID dort: {home['malo_id']}." if home.get("malo_id") else "",
        occupant,
        f"Bitte unter „Umzug“ erfassen, mitgeteilt am {german.day(today)}.",
    ]
    _ask_anew(contract, ConcernKind.MOVE, " ".join(filter(None, parts)), today)
    return False
