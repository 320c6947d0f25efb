"""The billing step: calculates a chunk of contracts and stores their bills in bulk."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef

from zaehlwerk.billing.announcements import remember_installments, remember_refunds
from zaehlwerk.billing.bill_letter import BillWriter
from zaehlwerk.billing.calculation.bill import Calculation, calculate
from zaehlwerk.billing.calculation.bonuses import is_credited
from zaehlwerk.billing.calculation.facts import MIN_REPRESENTATIVE_DAYS, BillFacts
from zaehlwerk.billing.calculation.quantity import ReadingAwaited
from zaehlwerk.billing.disclosures import Disclosures
from zaehlwerk.billing.installments import raise_installments
from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.models import Bill, CorrectionItem, InstallmentPlan, ItemState
from zaehlwerk.billing.plans import Planner
from zaehlwerk.billing.releases import Releases
from zaehlwerk.billing.settlement import Settlement, carried_forward, refund_deadline, settle_bill
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import BonusClaim, Contract, ContractQuerySet
from zaehlwerk.core.bulk import insert_rows, update_rows
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.history import note_in_history
from zaehlwerk.core.memory import garbage_collected_afterwards
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.numbering import draw_numbers
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import BillKind, Reason
from zaehlwerk.documents import letters
from zaehlwerk.ledger import taxes
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.ledger.upcoming import Due, Upcoming


@dataclass(frozen=True, slots=True)
class Redo:
    """The cancelled bill that a new one replaces."""

    bill: Bill
    storno: Entry
    is_last: bool


@dataclass(frozen=True, slots=True)
class Draft:
    contract: Contract
    facts: BillFacts
    calculation: Calculation
    redo: Redo | None = None


def due_for_billing(today: date) -> ContractQuerySet:
    """Selects the contracts whose period is over. Each gets at most one bill a night."""
    billed_tonight = Bill.objects.filter(contract=OuterRef("pk"), date__gte=today)
    return Contract.objects.period_over_before(today).filter(~Exists(billed_tonight))


@garbage_collected_afterwards()
@transaction.atomic
def bill_contracts(contract_ids: Collection[int], today: date) -> Outcome:
    """Bills the contracts whose period is over. One that cannot be billed comes back as an obstacle."""
    # After missed nights, a bill must still find the Abschläge that fell due in its period.
    outcome = raise_installments(contract_ids, today, until=today - DAY)
    contracts = list(due_for_billing(today).filter(pk__among=contract_ids).with_parties().order_by("pk"))
    loader, releases, drafts = Loader(contracts, Supplier.current(), today), Releases(contract_ids), []
    disclosures = Disclosures(today)
    for contract in contracts:
        try:
            facts = loader.facts(contract)
            calculation = calculate(facts)
            # A trial installation may bill with half its set-up.
            if settings.PRODUCTION and (lacking := disclosures.lacking_on(facts)):
                raise Obstacle(Reason.MISSING_DISCLOSURE, f"Der Rechnung würde fehlen: {'; '.join(lacking)}.")
            releases.require(contract.pk, facts, calculation)
        except ReadingAwaited:
            outcome.counts["warten auf Zählerstand"] += 1
        except Obstacle as obstacle:
            outcome.obstacles[contract.pk] = obstacle
        else:
            drafts.append(Draft(contract, facts, calculation))
    if drafts:
        Poster(drafts, loader).post()
        # A proposed correction covers all later bills, so it has to be worked out again.
        proposed = CorrectionItem.objects.filter(state=ItemState.TRIED)
        proposed.filter(contract__among=[draft.contract.pk for draft in drafts]).update(state=ItemState.NEW)
    outcome.counts["Rechnungen"] = len(drafts)
    return outcome


def _number(bill: Bill, number: str) -> None:
    entry, letter = bill.entry, bill.document
    bill.number = entry.reference = letter.content["number"] = number
    entry.text = letter.title = f"{letter.title} {number}"
    entry.key = f"invoice:{number}"


class Poster:
    """Stores bills with their numbers, letters, entries and new Abschlagspläne."""

    def __init__(self, drafts: list[Draft], loader: Loader) -> None:
        self.drafts, self.loader, self.today = drafts, loader, loader.today
        self.contracts = [draft.contract for draft in drafts]
        self.books = Books([contract.pk for contract in self.contracts], self.today)
        self.planner = Planner(self.contracts, loader.supplier, self.today)
        self.upcoming = Upcoming(self.contracts, loader.supplier, self.books)
        self.writer = BillWriter(self.contracts, loader)
        self._settlements: dict[int, Settlement] = {}

    def post(self) -> list[Bill]:
        bills = [self._issue(draft) for draft in self.drafts]
        self._move_contracts_on()
        self._note_bonuses()
        # Other workers wait for the number range until this commits, so it is drawn as late as can be.
        numbers = draw_numbers(Bill.NUMBER_LETTER, self.today.year, len(bills))
        for bill, number in zip(bills, numbers, strict=True):
            _number(bill, number)
        insert_rows([bill.document for bill in bills])
        for bill in bills:
            # Whoever wants the content now gets it from the database, as JSON.
            del bill.document.content
        self.books.save()
        insert_rows(bills)
        self.planner.save()
        self._remember_announced()
        return bills

    def _issue(self, draft: Draft) -> Bill:
        contract, facts, bill, supplier = draft.contract, draft.facts, draft.calculation, self.loader.supplier
        entry = self.books.post(
            contract.pk,
            EntryKind.INVOICE,
            bill.gross - bill.demanded,
            text=facts.kind.label,
            # § 13(1) Nr. 1a UStG: the VAT arises when the period ends, however late the bill is made.
            booked_on=facts.period.end,
            taxes=taxes.stored((tax.rate, tax.net, tax.vat) for tax in bill.taxes),
            due_date=letters.due_date(contract, supplier, self.today),
            payable_on=None,
            arrangement_id=draft.redo and draft.redo.bill.entry.arrangement_id,
        )
        plan = self._new_plan(draft)
        storno = self.books.own(draft.redo.storno) if draft.redo else None
        if storno and draft.redo and not draft.redo.is_last:
            self.books.offset(entry, storno)
            settlement = carried_forward(entry, bill)
        else:
            deadline = refund_deadline(contract, self.today)
            planned, debit_from = self.planner.coming(contract), self.upcoming.debit_from(contract)
            settlement = settle_bill(self.books, entry, facts, bill, planned, deadline, storno, debit_from)
            self._settlements[contract.pk] = settlement
        replaces = draft.redo.bill if draft.redo else None
        entry.notice = self.writer.write(contract, facts, bill, settlement, plan, replaces)
        if plan:
            plan.notice = entry.notice
        meter_ids = self.loader.meter_ids(contract)
        states = [
            [meter_ids[part.meter], part.register, part.closing.value, part.closing.source]
            for part in bill.quantity.segments
            if part.period.end == facts.period.end
        ]
        return Bill(
            contract=contract,
            kind=facts.kind,
            date=self.today,
            start=facts.period.start,
            end=facts.period.end,
            kwh=bill.quantity.kwh,
            annual_kwh=bill.quantity.annual_kwh,
            estimated=bill.estimated,
            net=bill.net,
            vat=bill.vat,
            gross=bill.gross,
            demanded=bill.demanded,
            paid=bill.paid,
            carry=letters.frozen({"states": states, "kwh": bill.quantity.kwh_by_register}),
            document=entry.notice,
            entry=entry,
        )

    def _new_plan(self, draft: Draft) -> InstallmentPlan | None:
        redo = draft.redo
        if (
            redo
            and draft.calculation.forecast
            and (not redo.is_last or redo.bill.annual_kwh == draft.calculation.quantity.annual_kwh)
        ):
            return None
        if draft.calculation.forecast is None:
            self.planner.end(draft.contract, draft.facts.period.end + DAY)
            return None
        return self.planner.replace(draft.contract, draft.calculation.forecast.installment)

    def _remember_announced(self) -> None:
        settlements = self._settlements.items()
        remember_installments({pk: each.coming for pk, each in settlements})
        refunds = {
            pk: Due(each.refund_by, -each.total) if each.refund_by else None for pk, each in settlements
        }
        remember_refunds(refunds, self.today)

    def _note_bonuses(self) -> None:
        credited = [
            BonusClaim(pk=bonus.key, granted_for=draft.facts.period.end)
            for draft in self.drafts
            for bonus in draft.facts.bonuses
            if is_credited(bonus, draft.facts)
        ]
        update_rows(credited, "granted_for")

    def _move_contracts_on(self) -> None:
        for draft in self.drafts:
            contract, period = draft.contract, draft.facts.period
            contract.billed_until, contract.informed_on = period.end, self.today
            contract.next_cutoff = cycle.following_cutoff(period.end, contract.interval_months)
            if period.days >= MIN_REPRESENTATIVE_DAYS and draft.facts.kind is not BillKind.FINAL:
                contract.expected_kwh = draft.calculation.quantity.annual_kwh
        update_rows(self.contracts, "billed_until", "next_cutoff", "expected_kwh", "informed_on")
        note_in_history(self.contracts, "Abrechnung")
