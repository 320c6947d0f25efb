"""The Abwendungsvereinbarung, ordinary rates and deferrals."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import add_months
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.documents import letters
from zaehlwerk.dunning.case_editor import CaseEditor, edit_case
from zaehlwerk.dunning.law.facts import Nature, Stage
from zaehlwerk.dunning.letter_contents import AgreementLetter
from zaehlwerk.dunning.notices import first_rate_day, listed, proposed_months
from zaehlwerk.ledger.arrangements import Schedule, monthly_rates
from zaehlwerk.ledger.fees import fee_of, invoice_fee
from zaehlwerk.ledger.kinds import ANCILLARY, ArrangementKind, EntryKind
from zaehlwerk.ledger.models import Arrangement
from zaehlwerk.ledger.open_items import Claim
from zaehlwerk.tariffs.models import FeeKind

MOST_PAUSES = 3
LONGEST_PLAN_MONTHS = 60
_BEFORE_THE_CUT = (Stage.THREATENED, Stage.ANNOUNCED, Stage.ORDERED)


def _total(claims: Iterable[Claim]) -> Decimal:
    return sum((claim.amount for claim in claims), ZERO)


def _arrange(
    editor: CaseEditor, kind: ArrangementKind, claims: list[Claim], schedule: Schedule
) -> Arrangement:
    arrangement = Arrangement(contract=editor.contract, kind=kind, agreed_on=editor.today)
    arrangement.schedule = schedule
    arrangement.save()
    for claim in claims:
        claim.entry.arrangement = arrangement
        editor.books.touch(claim.entry)
    return arrangement


def _first_day(editor: CaseEditor) -> date:
    return letters.due_date(editor.contract, editor.facts_loader.supplier, editor.today)


def _letter(editor: CaseEditor, arrangement: Arrangement, claims: list[Claim]) -> AgreementLetter:
    return AgreementLetter(
        kind=arrangement.kind,
        plan=listed([rate for rate in arrangement.schedule if rate[0] >= editor.today]),
        items=[
            {"text": claim.entry.label, "due_date": claim.entry.due_date, "amount": claim.amount}
            for claim in claims
        ],
        debit=editor.facts_loader.debits.get(editor.contract.pk),
        law=editor.law,
    )


def _confirm(editor: CaseEditor, title: str, arrangement: Arrangement, letter: AgreementLetter) -> None:
    editor.send(editor.notices.letter(letter, title, editor.contract, by_post=False))
    rates = german.count(len(arrangement.schedule), "Rate", "Raten")
    editor.note(f"{title}: {rates} bis zum {german.day(arrangement.schedule[-1][0])}.")


def accept(contract_id: int, months: int | None, today: date) -> Arrangement:
    """Concludes an Abwendungsvereinbarung (§ 41g(1) EnWG).

    After the cut, and outside Grundversorgung, it is goodwill.
    """
    with edit_case(contract_id, today) as editor:
        case = editor.case_at(*_BEFORE_THE_CUT, Stage.DISCONNECTED)
        if case.agreement_id or case.for_theft:
            raise Refusal(
                "Für diesen Fall gibt es schon eine Vereinbarung, oder er beruht nicht auf einem Rückstand."
            )
        owed = {debt.entry_id for debt in editor.decision.overdue if debt.nature is Nature.PRINCIPAL}
        open_claims = [claim for claim in editor.books.claims(contract_id) if not claim.remark]
        claims = [claim for claim in open_claims if claim.entry.pk in owed]
        if not (debt := _total(claims)):
            raise Refusal("Es gibt keinen Rückstand mehr.")
        allowed = editor.law.months_for(debt)
        # What was offered stays open to accept, though the debt has changed since.
        offered = case.offer.content if case.offer else {}
        months = months or max(offered.get("months") or proposed_months(editor.law, debt), allowed[0])
        if months not in allowed and not offered.get("shortest", 1) <= months <= offered.get("longest", 0):
            raise Refusal(
                f"Bei {german.euro(debt)} läuft die Vereinbarung {allowed[0]} bis {allowed[-1]} Monate."
            )
        schedule = monthly_rates(debt, months, first_rate_day(_first_day(editor)))
        agreement = case.agreement = _arrange(editor, ArrangementKind.AVOIDANCE, claims, schedule)
        # Otherwise § 367 BGB would take these out of the first rate and leave it short.
        cut_costs = case.cut_fee_id, case.restore_fee_id
        costs = [
            each for each in open_claims if each.entry.kind in ANCILLARY and each.entry.pk not in cut_costs
        ]
        if costs:
            _arrange(editor, ArrangementKind.DEFERRAL, costs, [(schedule[-1][0], _total(costs))])
        if case.stage != Stage.DISCONNECTED:
            editor.step_back(editor.contract, case, Stage.AGREEMENT)
        letter = replace(
            _letter(editor, agreement, claims),
            deferred_costs=_total(costs),
            objection_until=add_months(today, 1),
            is_cut=case.stage == Stage.DISCONNECTED,
        )
        _confirm(editor, "Ihre Abwendungsvereinbarung", agreement, letter)
    return agreement


def pause(contract_id: int, count: int, today: date, *, goodwill: bool) -> None:
    """Moves the coming rates back, so that the agreement lasts that much longer."""
    with edit_case(contract_id, today) as editor:
        case = editor.case_at(Stage.AGREEMENT)
        assert case.agreement
        if not (goodwill or editor.law.pauses_rates):
            raise Refusal("Heute gibt das Gesetz keinen Anspruch auf eine Pause. Möglich ist sie aus Kulanz.")
        if case.rates_paused + count > MOST_PAUSES:
            raise Refusal(
                f"Aussetzen lassen sich höchstens drei Raten; ausgesetzt sind schon {case.rates_paused}."
            )
        case.rates_paused += count
        case.agreement.schedule = [
            (add_months(day, count) if day >= today else day, amount)
            for day, amount in case.agreement.schedule
        ]
        case.agreement.save()
        letter = replace(_letter(editor, case.agreement, []), paused=count)
        _confirm(editor, "Ihre Raten pausieren", case.agreement, letter)


def spread(contract_id: int, months: int, first_day: date | None, today: date) -> None:
    """Agrees rates for what is open, apart from Abschläge that are not due yet. One month is a deferral."""
    with edit_case(contract_id, today) as editor:
        contract, earliest = editor.contract, _first_day(editor)
        if months > (most := contract.tariff.plan_max_months or LONGEST_PLAN_MONTHS):
            raise Refusal(f"Ein Ratenplan läuft in diesem Tarif höchstens {most} Monate.")
        if first_day and first_day < earliest:
            raise Refusal(f"Die erste Zahlung kann frühestens am {german.day(earliest)} fällig werden.")
        claims = [
            claim
            for claim in editor.books.claims(contract_id)
            if not (
                claim.remark or (claim.entry.kind == EntryKind.INSTALLMENT and claim.entry.due_date >= today)
            )
            and not (claim.arrangement and claim.arrangement.kind == ArrangementKind.AVOIDANCE)
        ]
        if _total(claims) * 100 < months:
            raise Refusal("Es ist nichts offen, was sich stunden ließe.")
        kind = ArrangementKind.PLAN if months > 1 else ArrangementKind.DEFERRAL
        arrangement = _arrange(
            editor, kind, claims, monthly_rates(_total(claims), months, first_day or earliest)
        )
        title = "Ihr Ratenplan" if months > 1 else "Ihre Stundung"
        _confirm(editor, title, arrangement, _letter(editor, arrangement, claims))
        # § 41f(4) EnWG: a way to avoid a threatened cut costs nothing.
        is_threatened = editor.facts.progress.threat is not None
        if months > 1 and not is_threatened and (fee := fee_of(contract, FeeKind.PAYMENT_PLAN)) and fee.net:
            invoice_fee(editor.books, contract, fee)
