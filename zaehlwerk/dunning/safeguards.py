"""Vorauszahlung and cash security (§§ 14 and 15 GVV)."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Exists, F, OuterRef, QuerySet

from zaehlwerk.billing.announcements import announce_installments
from zaehlwerk.billing.letter_contents import ListedPlan
from zaehlwerk.billing.models import InstallmentPlan
from zaehlwerk.billing.plans import Planner, expected_year
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY, Period, add_months
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.documents import letters
from zaehlwerk.documents.contents import Message
from zaehlwerk.documents.models import Document
from zaehlwerk.dunning.case_editor import CaseEditor, edit_case
from zaehlwerk.dunning.law import days, interest
from zaehlwerk.dunning.letter_contents import PrepaymentLetter, SecurityDemand
from zaehlwerk.dunning.models import Case, Security
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.manual_postings import TIME_TO_REFUND
from zaehlwerk.ledger.models import Entry
from zaehlwerk.ledger.upcoming import Upcoming

# A security is reasonable up to this many months' cost.
MOST_SECURITY_MONTHS = 3


def _monthly(editor: CaseEditor) -> Decimal:
    if editor.contract.supply_end:
        raise Refusal("Das Ende dieses Vertrags steht schon fest.")
    return max(
        expected_year(editor.contract, editor.facts_loader.loader).installment,
        editor.facts.installment or ZERO,
    )


def demand_prepayment(
    contract_id: int, amount: Decimal | None, months_ahead: int, reason: str, today: date
) -> None:
    """Turns the Abschlag into a Vorauszahlung, due on the first of each month.

    The first may cover several.
    """
    with edit_case(contract_id, today) as editor:
        contract, most, supplier = editor.contract, _monthly(editor), editor.facts_loader.supplier
        if contract.prepays_since or contract.interval_months == cycle.MONTHLY:
            raise Refusal("Der Kunde zahlt schon voraus, oder er wird monatlich ohne Abschläge abgerechnet.")
        if amount and amount > most:
            raise Refusal(
                f"Nach dem Verbrauch sind höchstens {german.euro(most)} im Monat zulässig (§ 14 Abs. 2 GVV)."
            )
        if months_ahead > contract.tariff.prepayment_max_months:
            raise Refusal(
                f"Dieser Tarif erlaubt höchstens {contract.tariff.prepayment_max_months} Monatsbeträge im "
                "Voraus."
            )
        contract.prepays_since, amount = today, amount or most
        contract.save()
        planner = Planner([contract], supplier, today)
        plan, extra = planner.replace(contract, amount), amount * (months_ahead - 1)
        further_months = _post_further_months(editor, extra, plan.first_due) if extra else None
        plan.notice = _issue_plan(
            editor,
            planner,
            "Wir verlangen Vorauszahlung",
            plan,
            reason=reason,
            extra=extra,
        )
        planner.save()
        if further_months:
            further_months.notice = plan.notice
        editor.note(f"Vorauszahlung verlangt: {plan}. Grund: {reason}")


def _post_further_months(editor: CaseEditor, amount: Decimal, due_date: date) -> Entry:
    return editor.books.post(
        editor.contract.pk,
        EntryKind.INSTALLMENT,
        amount,
        text="Vorauszahlung für weitere Monate",
        due_date=due_date,
        payable_on=None,
        vat_rate=editor.notices.rates.vat(Commodity(editor.contract.tariff.commodity), due_date),
    )


def _issue_plan(
    editor: CaseEditor,
    planner: Planner,
    title: str,
    plan: InstallmentPlan,
    reason: str = "",
    extra: Decimal = ZERO,
) -> Document:
    contract = editor.contract
    upcoming = Upcoming([contract], planner.supplier, editor.books, planner.coming)
    dues = announce_installments([contract], upcoming)[contract.pk]
    terms: ListedPlan = {"amount": plan.installment, "first_due": plan.first_due, "dues": dues}
    content = PrepaymentLetter(
        plan=terms,
        debit=editor.facts_loader.debits.get(contract.pk),
        reason=reason,
        extra=extra,
        months=contract.tariff.prepayment_ends_months,
    )
    return content.issue(title, contract, editor.today)


def end_prepayment(contract_id: int, today: date) -> None:
    with edit_case(contract_id, today) as editor:
        contract = editor.contract
        if not contract.prepays_since:
            raise Refusal("Der Kunde zahlt nicht voraus.")
        contract.prepays_since = None
        contract.save()
        planner = Planner([contract], editor.facts_loader.supplier, today)
        # From the start of a month, so that no month has two.
        first_month = add_months(
            letters.due_date(contract, editor.facts_loader.supplier, today).replace(day=1), 1
        )
        plan = planner.replace(contract, editor.facts.installment or ZERO, first_month)
        planner.end(contract, first_month, except_for=plan)
        plan.notice = _issue_plan(editor, planner, "Die Vorauszahlung endet", plan)
        planner.save()
        editor.note("Die Vorauszahlung ist beendet.")


def demand_security(contract_id: int, amount: Decimal, reason: str, today: date) -> None:
    with edit_case(contract_id, today) as editor:
        contract, most = editor.contract, MOST_SECURITY_MONTHS * _monthly(editor)
        if contract.prepays_since or contract.securities.filter(released_on=None).exists():
            raise Refusal(
                "Eine Sicherheit gibt es nur einmal, und nur statt einer Vorauszahlung (§ 15 Abs. 1 GVV)."
            )
        if amount > most:
            raise Refusal(f"Angemessen sind höchstens drei Monatsbeträge, also {german.euro(most)}.")
        due_date = letters.due_date(contract, editor.facts_loader.supplier, today)
        content = SecurityDemand(
            debit=editor.facts_loader.debits.get(contract_id),
            amount=amount,
            reason=reason,
            due_date=due_date,
            months=contract.tariff.prepayment_ends_months,
        )
        letter = content.issue("Wir verlangen eine Sicherheit", contract, today)
        entry = editor.books.post(
            contract_id,
            EntryKind.DEPOSIT,
            amount,
            text="Sicherheit",
            due_date=due_date,
            payable_on=None,
            notice=letter,
        )
        editor.books.save()
        Security.objects.create(contract=contract, entry=entry)
        editor.note(f"Sicherheit von {german.euro(amount)} verlangt. Grund: {reason}")


def release_security(contract_id: int, today: date, *, to_use: bool) -> None:
    """Releases a security. With its interest, it pays what is overdue, and the rest goes back."""
    with edit_case(contract_id, today) as editor:
        security = editor.contract.securities.filter(released_on=None).select_related("entry").first()
        if security is None:
            raise Refusal("Wir halten keine Sicherheit.")
        # Giving it back would set it off against these just the same.
        overdue = _other_debts().filter(contract=contract_id, payable_on__lt=today).exists()
        if to_use and not overdue:
            raise Refusal("Es ist nichts überfällig, wofür sich die Sicherheit verwerten ließe.")
        if overdue and not _was_warned(editor, security):
            raise Refusal(
                "Mit Überfälligem verrechnen lässt sich die Sicherheit erst, "
                "wenn die Frist einer Mahnung mit diesem Hinweis um ist (§ 15 Abs. 3 GVV)."
            )
        demand = editor.books.own(security.entry)
        paid, earned = demand.amount - demand.open_amount, _interest_on(editor, security)
        given_back = editor.books.post(
            contract_id, EntryKind.DEPOSIT, -demand.total, text="Sicherheit aufgelöst"
        )
        editor.books.offset(demand, given_back)
        if earned:
            editor.books.post(contract_id, EntryKind.INTEREST, -earned, text="Zinsen auf die Sicherheit")
        editor.books.earmark_for_refund(contract_id, today + TIME_TO_REFUND)
        editor.books.settle(contract_id)
        security.released_on = today
        security.save()
        text = (
            f"wir haben Ihre Sicherheit von {german.euro(paid)} mit {german.euro(earned)} Zinsen aufgelöst. "
            "Was überfällig war, haben wir damit verrechnet; einen Rest zahlen wir binnen zwei Wochen aus."
        )
        Message(text=text).issue("Ihre Sicherheit", editor.contract, today)
        editor.note(
            f"Sicherheit von {german.euro(paid)} {'verwertet' if overdue else 'zurückgegeben'}, "
            f"Zinsen {german.euro(earned)}."
        )


def _other_debts() -> QuerySet[Entry]:
    return Entry.objects.unsettled().filter(open__gt=0).exclude(kind=EntryKind.DEPOSIT)


def _was_warned(editor: CaseEditor, security: Security) -> bool:
    # A Mahnung of the old system may not have said so.
    ours = (each for each in editor.facts.progress.reminders if each.entry_ids is None)
    taken_over = security.entry.is_taken_over
    since = (each for each in ours if taken_over or each.written_on > security.entry.date)
    return any((days.deadline_of(editor.facts, letter) or date.max) < editor.today for letter in since)


def _interest_on(editor: CaseEditor, security: Security) -> Decimal:
    """Returns a security's interest at the Basiszinssatz.

    Each payment earns from the day after it came, and an unknown rate is taken as the last.
    """
    demand = security.entry
    payments = list(demand.cleared_by.filter(date__lt=editor.today).values_list("date", "total"))
    if demand.is_taken_over:
        payments = [(demand.due_date, demand.amount)] if demand.due_date < editor.today else []
    return sum(
        (
            accrual.amount
            for day, amount in payments
            for accrual in interest.accruals(amount, Period(day + DAY, editor.today), 0, editor.notices.rates)
        ),
        ZERO,
    )


def no_longer_needed(today: date) -> set[int]:
    """Returns the contracts whose Vorauszahlung or security can end.

    That is after the tariff's number of months without a Mahnung, or once a contract is billed and paid.
    """
    debts = _other_debts().filter(contract=OuterRef("contract"))
    securities = Security.objects.filter(~Exists(debts.filter(payable_on__lt=today)), released_on=None)
    done_with = securities.filter(~Exists(debts), contract__billed_until=F("contract__supply_end"))
    found = set(done_with.values_list("contract", flat=True))
    fields = "pk", "prepays_since", "tariff__prepayment_ends_months"
    candidates = [
        *Contract.objects.filter(prepays_since__isnull=False, supply_end=None).values_list(*fields),
        *securities.values_list("contract", "entry__date", "contract__tariff__prepayment_ends_months"),
    ]
    for pk, since, months in candidates:
        punctual_since = add_months(today, -months)
        if (
            since
            and since <= punctual_since
            and not Case.objects.filter(contract=pk).exclude(closed_on__lt=punctual_since).exists()
        ):
            found.add(pk)
    return found


@transaction.atomic
def lift(contract_ids: Collection[int], today: date) -> Outcome:
    outcome = Outcome()
    for contract in Contract.objects.lock(no_longer_needed(today) & set(contract_ids)):
        if contract.securities.filter(released_on=None).exists():
            release_security(contract.pk, today, to_use=False)
        else:
            end_prepayment(contract.pk, today)
        outcome.counts["Vorauszahlungen und Sicherheiten beendet"] += 1
    return outcome
