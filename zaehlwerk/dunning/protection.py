"""What a customer puts forward against dunning and the cut."""

from datetime import date
from decimal import Decimal

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import DAY
from zaehlwerk.documents.models import Document
from zaehlwerk.dunning.law.facts import BlockKind, Stage
from zaehlwerk.dunning.models import Block
from zaehlwerk.dunning.sitting import sitting
from zaehlwerk.ledger.kinds import ObjectionKind
from zaehlwerk.ledger.models import Entry, Objection

_THREATENED = (Stage.THREATENED, Stage.ANNOUNCED, Stage.ORDERED)


def block(contract_id: int, kind: BlockKind, reason: str, until: date | None, today: date) -> None:
    if until is None and kind in (BlockKind.HOLD, BlockKind.PROSPECT):
        raise Refusal(f"„{kind.label}“ braucht ein Enddatum.")
    if until and until < today:
        raise Refusal("Das Enddatum liegt in der Vergangenheit.")
    with sitting(contract_id, today) as desk:
        new = Block.objects.create(
            contract_id=contract_id, kind=kind, reason=reason, since=today, until=until
        )
        # The reason may be about someone's health, so it stays out of the history.
        desk.note(f"{new} erfasst.")


def lift(block: Block, today: date) -> None:
    with sitting(block.contract_id, today) as desk:
        desk.note(f"{block} aufgehoben.")
        block.until = today - DAY
        block.save()


def note_returned_mail(letter: Document, today: date) -> None:
    """A letter that never arrived starts no period, so it is sent again once the address is right."""
    assert letter.contract_id
    with sitting(letter.contract_id, today) as desk:
        reason = f"„{letter}“ kam zurück."
        Block.objects.create(contract=desk.contract, kind=BlockKind.UNDELIVERABLE, reason=reason, since=today)
        desk.note(reason)
        case = desk.cases.get(desk.contract.pk)
        if case is None or letter.pk not in (getattr(case, f"{name}_id") for name in case.LETTERS):
            return
        if case.stage == Stage.DISCONNECTED and not case.for_theft:
            desk.restore(desk.contract, case)
        elif case.stage in _THREATENED and not case.for_theft:
            came_after_threat = letter.pk in (case.announcement_id, case.offer_id, case.termination_threat_id)
            desk.step_back(desk.contract, case, Stage.THREATENED if came_after_threat else Stage.REMINDED)
        desk.discount(case, letter.pk, "Nicht zugestellt")


def contest(entry: Entry, kind: ObjectionKind, amount: Decimal | None, today: date) -> None:
    with sitting(entry.contract_id, today) as desk:
        free = sum(
            each.amount
            for each in desk.books.claims(entry.contract_id)
            if each.entry == entry and not each.objection
        )
        if not 0 < (amount or free) <= free:
            raise Refusal(f"Von diesem Posten sind nur {german.euro(Decimal(free))} offen und unbestritten.")
        desk.note(
            f"{Objection.objects.create(entry=entry, kind=kind, total=amount or free, raised_on=today)}."
        )


def settle_objection(objection: Objection, result: str, today: date) -> None:
    with sitting(objection.entry.contract_id, today) as desk:
        objection.ended_on = today
        objection.save()
        desk.note(f"{objection} ist erledigt: {result}")


def note_consent(contract_id: int, today: date) -> None:
    """§ 41g(4) EnWG"""
    with sitting(contract_id, today) as desk:
        case = desk.case_at(*_THREATENED)
        if not desk.law.involves_welfare:
            raise Refusal(
                "Den Kontakt zum Sozialhilfeträger sieht das Gesetz nur in der Grundversorgung vor."
            )
        if not desk.dossiers.supplier.social_welfare:
            raise Refusal("Bitte zuerst beim Versorger die Anschrift des Sozialhilfeträgers eintragen.")
        case.consent_on = case.consent_on or today
        desk.note("Die Einwilligung in den Kontakt zum Sozialhilfeträger liegt vor.")


def request_offer(contract_id: int, today: date) -> None:
    with sitting(contract_id, today) as desk:
        desk.case_at(*_THREATENED).offer_requested_on = today
