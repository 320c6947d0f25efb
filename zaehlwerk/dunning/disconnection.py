"""The Sperrauftrag, and what the grid operator reports back."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.db.models import Q, QuerySet

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.history import acting_user
from zaehlwerk.core.money import Amount
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.dunning.case_editor import CaseEditor, edit_case
from zaehlwerk.dunning.costs import cost_of, operator_of
from zaehlwerk.dunning.law.days import cut_day_from
from zaehlwerk.dunning.law.decision import Step
from zaehlwerk.dunning.law.facts import BlockKind, Stage
from zaehlwerk.ledger.fees import invoice_fee
from zaehlwerk.ledger.models import Entry
from zaehlwerk.payments.models import BankLine, LineState
from zaehlwerk.payments.sepa.files import permitted
from zaehlwerk.tariffs.models import FeeKind


def approve(contract_id: int, today: date) -> date:
    """Orders the cut if every condition still holds, and returns the first day for it."""
    with edit_case(contract_id, today) as editor:
        case, decision = editor.case_at(Stage.ANNOUNCED), editor.decision
        if decision.step is not Step.APPROVE or not decision.is_due:
            failed = [each.text for each in decision.conditions if not each.met] or [
                f"Zuerst steht an: {decision.step.label}."
            ]
            raise Refusal("\n".join(["Die Sperre darf nicht beauftragt werden.", *failed]))
        assert decision.cut_on
        case.order = editor.send(
            editor.notices.grid_order(editor.contract, "cut", decision.cut_on, basis=editor.law.basis)
        )
        case.stage, case.approved_by = Stage.ORDERED, acting_user()
        text = f"Sperrauftrag ab dem {german.day(decision.cut_on)} freigegeben."
        editor.log(editor.contract, text, decision.conditions)
    return decision.cut_on


def order_for_theft(contract_id: int, evidence: str, today: date) -> None:
    """Orders a cut for energy theft, which needs no warning (§ 19 GVV)."""
    with edit_case(contract_id, today) as editor:
        case = editor.case_of(editor.contract)
        if case.stage in (Stage.ORDERED, Stage.DISCONNECTED) or (editor.contract.supply_end or today) < today:
            raise Refusal("Die Versorgung ist schon beendet, gesperrt oder zur Sperre beauftragt.")
        if BlockKind.HARDSHIP in editor.facts.blocks:
            raise Refusal("Für diesen Vertrag ist ein Härtefall erfasst.")
        case.order = editor.send(
            editor.notices.grid_order(editor.contract, "cut", today, basis="§ 19 GVV", for_theft=True)
        )
        case.stage, case.approved_by, case.for_theft = Stage.ORDERED, acting_user(), True
        editor.note(f"Sofortige Sperre wegen unbefugter Entnahme beauftragt: {evidence}")


def cancel_order(contract_id: int, reason: str, today: date) -> None:
    """Cancels the order to cut, or ends a cut, whatever is still open."""
    with edit_case(contract_id, today) as editor:
        case = editor.case_at(Stage.ORDERED, Stage.DISCONNECTED)
        if case.stage == Stage.DISCONNECTED:
            editor.restore(editor.contract, case)
        else:
            editor.step_back(editor.contract, case, Stage.REMINDED if case.for_theft else Stage.ANNOUNCED)
        editor.note(f"Sperre von Hand aufgehoben: {reason}")


def report_cut(
    contract_id: int,
    day: date,
    today: date,
    *,
    operator_cost: Decimal | None = None,
    actual_cost: Decimal | None = None,
) -> bool:
    """Returns whether the cut was in order. One that was not is undone at once and costs nothing."""
    with edit_case(contract_id, today) as editor:
        case, order, contract = editor.cases.get(contract_id), editor.facts.progress.order, editor.contract
        _refuse_the_future(day, today)
        if case and case.stage == Stage.DISCONNECTED:
            raise Refusal("Die Sperre ist schon gemeldet.")
        if not contract.documents.filter(kind=LetterKind.GRID_ORDER).exists():
            raise Refusal("Für diesen Vertrag gab es keinen Sperrauftrag.")
        if not (
            case
            and order
            and order.named_day
            and order.named_day <= day
            and (case.for_theft or cut_day_from(day, editor.facts.land) == day)
            and editor.decision.step is Step.AWAIT_CUT
        ):
            editor.order_restoration(contract)
            if case and order:
                case.order = None
                editor.step_back(contract, case, Stage.THREATENED if case.threat_id else Stage.REMINDED)
            editor.note(
                f"Am {german.day(day)} ohne gültigen Auftrag gesperrt. Die Wiederherstellung ist beauftragt."
            )
            return False
        operator = operator_of(contract, editor.facts_loader.supplier)
        case.stage, case.disconnected_on = Stage.DISCONNECTED, day
        operators = operator.cut_cost if operator_cost is None else operator_cost
        case.cut_fee = _charge(
            editor, FeeKind.DISCONNECTION, operators, actual_cost, f"Ausgeführt am {german.day(day)}."
        )
        ahead = (
            "Wir beauftragen sie, sobald der Grund der Sperre entfallen ist und beide Kosten bezahlt sind."
        )
        case.restore_fee = _charge(editor, FeeKind.RECONNECTION, operator.restore_cost, None, ahead)
        editor.note(f"Der Netzbetreiber hat die Versorgung am {german.day(day)} unterbrochen.")
    return True


def report_failure(
    contract_id: int,
    day: date,
    today: date,
    *,
    operator_cost: Decimal | None = None,
    actual_cost: Decimal | None = None,
) -> None:
    """Records a failed attempt to cut. Another attempt needs another approval."""
    with edit_case(contract_id, today) as editor:
        case = editor.case_at(Stage.ORDERED)
        _refuse_the_future(day, today)
        _charge(
            editor,
            FeeKind.FAILED_VISIT,
            operator_cost or Decimal(0),
            actual_cost,
            f"Sperrversuch am {german.day(day)}.",
        )
        case.order = None
        editor.step_back(editor.contract, case, Stage.REMINDED if case.for_theft else Stage.ANNOUNCED)
        editor.note(f"Der Sperrversuch am {german.day(day)} ist gescheitert.")


def report_restoration(contract_id: int, day: date, today: date) -> None:
    with edit_case(contract_id, today) as editor:
        _refuse_the_future(day, today)
        if (restoration := editor.contract.restorations.filter(restored_on=None).first()) is None:
            raise Refusal("Es ist keine Wiederherstellung beauftragt. Dazu dient „Sperre aufheben“.")
        if day < restoration.ordered_on:
            raise Refusal(f"Beauftragt wurde sie erst am {german.day(restoration.ordered_on)}.")
        restoration.restored_on = day
        restoration.save()
        editor.note(f"Der Netzbetreiber hat die Versorgung am {german.day(day)} wiederhergestellt.")


def _refuse_the_future(day: date, today: date) -> None:
    if day > today:
        raise Refusal(f"Der {german.day(day)} liegt in der Zukunft.")


def _charge(
    editor: CaseEditor, kind: FeeKind, operators: Amount, actual: Decimal | None, text: str
) -> Entry | None:
    """Invoices the fee for a cut or restoration, never above its real cost (§ 41f(7) EnWG)."""
    fee = cost_of(editor.contract, kind, operators)
    fee = replace(fee, net=fee.net if actual is None else min(fee.net, actual))
    return invoice_fee(editor.books, editor.contract, fee, text) if fee.net else None


def unassigned_payments(contract: Contract) -> QuerySet[BankLine]:
    """Selects the waiting bank lines that might be this customer's."""
    customer = contract.customer
    owed = list(contract.entries.filter(open__gt=0).values_list("open", flat=True))
    spelled_out = permitted(customer.name, 70)
    clues = Q(iban__in=contract.mandates.values("iban")) | Q(total__in=[*owed, sum(owed)])
    clues |= Q(iban__in=BankLine.objects.filter(entries__contract=contract).exclude(iban="").values("iban"))
    for word in (contract.number, customer.number, customer.name, spelled_out, contract.supply_point.street):
        clues |= Q(name__icontains=word) | Q(purpose__icontains=word)
    # A batch booking without details could hold anybody's payment.
    return BankLine.objects.filter(clues | Q(batch_size__gt=0), state=LineState.OPEN, total__gt=0).order_by(
        "date"
    )
