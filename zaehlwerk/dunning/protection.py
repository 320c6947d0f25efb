"""What a customer puts forward against dunning and the cut."""

from datetime import date
from decimal import Decimal

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import DAY
from zaehlwerk.documents.models import Document
from zaehlwerk.dunning.case_editor import edit_case
from zaehlwerk.dunning.law.facts import BlockKind, Stage
from zaehlwerk.dunning.models import Block
from zaehlwerk.ledger.kinds import ObjectionKind
from zaehlwerk.ledger.models import Entry, Objection

_THREATENED = (Stage.THREATENED, Stage.ANNOUNCED, Stage.ORDERED)


def block(contract_id: int, kind: BlockKind, reason: str, until: date | None, today: date) -> None:
    if until is None and kind in (BlockKind.HOLD, BlockKind.PROSPECT):
        raise Refusal(f"„{kind.label}“ braucht ein Enddatum.")
    if until and until < today:
        raise Refusal("Das Enddatum liegt in der Vergangenheit.")
    with edit_case(contract_id, today) as editor:
        new = Block.objects.create(
            contract_id=contract_id, kind=kind, reason=reason, since=today, until=until
        )
        # The reason may be about someone's health, so it stays out of the history.
        editor.note(f"{new} erfasst.")


def lift(block: Block, today: date) -> None:
    with edit_case(block.contract_id, today) as editor:
        editor.note(f"{block} aufgehoben.")
        block.until = today - DAY
        block.save()


def note_returned_mail(letter: Document, today: date) -> None:
    """Records that a letter came back.

    A letter that never arrived starts no period, so it is sent again once the address is right.
    """
    assert letter.contract_id
    with edit_case(letter.contract_id, today) as editor:
        reason = f"„{letter}“ kam zurück."
        Block.objects.create(
            contract=editor.contract, kind=BlockKind.UNDELIVERABLE, reason=reason, since=today
        )
        editor.note(reason)
        case = editor.cases.get(editor.contract.pk)
        if case is None or letter.pk not in (getattr(case, f"{name}_id") for name in case.LETTERS):
            return
        if case.stage == Stage.DISCONNECTED and not case.for_theft:
            editor.restore(editor.contract, case)
        elif case.stage in _THREATENED and not case.for_theft:
            came_after_threat = letter.pk in (case.announcement_id, case.offer_id, case.termination_threat_id)
            editor.step_back(editor.contract, case, Stage.THREATENED if came_after_threat else Stage.REMINDED)
        editor.disregard_letter(case, letter.pk, "Nicht zugestellt")


def contest(entry: Entry, kind: ObjectionKind, amount: Decimal | None, today: date) -> None:
    with edit_case(entry.contract_id, today) as editor:
        free = sum(
            each.amount
            for each in editor.books.claims(entry.contract_id)
            if each.entry == entry and not each.objection
        )
        if not 0 < (amount or free) <= free:
            raise Refusal(f"Von diesem Posten sind nur {german.euro(Decimal(free))} offen und unbestritten.")
        editor.note(
            f"{Objection.objects.create(entry=entry, kind=kind, total=amount or free, raised_on=today)}."
        )


def settle_objection(objection: Objection, result: str, today: date) -> None:
    with edit_case(objection.entry.contract_id, today) as editor:
        objection.ended_on = today
        objection.save()
        editor.note(f"{objection} ist erledigt: {result}")


def note_consent(contract_id: int, today: date) -> None:
    """Records the customer's consent to contact the Sozialhilfeträger (§ 41g(4) EnWG)."""
    with edit_case(contract_id, today) as editor:
        case = editor.case_at(*_THREATENED)
        if not editor.law.involves_welfare:
            raise Refusal(
                "Den Kontakt zum Sozialhilfeträger sieht das Gesetz nur in der Grundversorgung vor."
            )
        if not editor.facts_loader.supplier.social_welfare:
            raise Refusal("Bitte zuerst beim Versorger die Anschrift des Sozialhilfeträgers eintragen.")
        case.consent_on = case.consent_on or today
        editor.note("Die Einwilligung in den Kontakt zum Sozialhilfeträger liegt vor.")


def request_offer(contract_id: int, today: date) -> None:
    with edit_case(contract_id, today) as editor:
        editor.case_at(*_THREATENED).offer_requested_on = today


def start_anew(contract_id: int, kind: BlockKind, rests_until: date, today: date) -> None:
    """Lets a block run out, and closes the case, since its letters were addressed to somebody else.

    A cut that is carried out stays, and so do agreed rates.
    """
    with edit_case(contract_id, today) as editor:
        editor.contract.blocks.holding_on(today).filter(kind=kind).update(
            until=rests_until, reason="Der neue Kunde hat bis dahin Zeit zu zahlen."
        )
        case = editor.cases.get(contract_id)
        if case and case.stage not in (Stage.DISCONNECTED, Stage.AGREEMENT) and not case.for_theft:
            editor.step_back(editor.contract, case, Stage.REMINDED)
            case.closed_on = today
