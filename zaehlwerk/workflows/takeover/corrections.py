"""A clerk's correction of what was taken over. It is logged with its reason, and nothing paid is lost."""

from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction

from zaehlwerk.billing import corrections as bill_corrections
from zaehlwerk.billing.models import Takeover
from zaehlwerk.billing.plans import change_installment, draft_plan
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import BonusClaim, Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import DAY
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.workflows.takeover import discarding, promises
from zaehlwerk.workflows.takeover.own_business import own_business

LABELS = {
    "tariff": "Tarif",
    "billed_until": "Abgerechnet bis",
    "paid": "Gezahlte Abschläge",
    "installment": "Abschlag",
    "due_day": "Fälligkeitstag",
    "term_until": "Laufzeit bis",
    "guarantee_until": "Preisgarantie bis",
    "guaranteed_prices_of": "Preisstand",
    "bonus_open": "Bonus offen",
}
_BILLS_REST_ON = {"tariff", "paid", "guarantee_until", "guaranteed_prices_of", "bonus_open"}


@dataclass(frozen=True, slots=True)
class TakeoverData:
    tariff: Tariff
    billed_until: date | None
    """The last day that the old system billed."""
    paid: Decimal
    installment: Decimal | None
    due_day: int | None
    term_until: date | None
    guarantee_until: date | None
    guaranteed_prices_of: date | None
    bonus_open: bool


def current(contract: Contract) -> TakeoverData:
    takeover, plan = contract.takeover, contract.plans.filter(replaced_from=None).first()
    is_version = contract.tariff.versions.filter(
        valid_from=contract.guaranteed_prices_of or date.min
    ).exists()
    return TakeoverData(
        tariff=contract.tariff,
        billed_until=takeover.unbilled_from - DAY if takeover.unbilled_from > contract.supply_start else None,
        paid=takeover.paid.amount,
        installment=plan.amount if plan else None,
        due_day=contract.due_day,
        term_until=contract.term_until,
        guarantee_until=contract.guarantee_until,
        guaranteed_prices_of=contract.guaranteed_prices_of if is_version else None,
        bonus_open=contract.bonuses.exists(),
    )


@transaction.atomic
def correct(contract_id: int, data: TakeoverData, reason: str, today: date) -> bool:
    """Returns whether bills rest on what has changed, so that their correction is now proposed."""
    contract = Contract.objects.locked(contract_id)
    before, takeover = current(contract), contract.takeover
    changed = [each.name for each in fields(data) if getattr(data, each.name) != getattr(before, each.name)]
    if not changed:
        raise Refusal("Sie haben nichts geändert.")
    is_unused = not own_business([contract_id])
    if is_unused:
        discarding.discard_nightly_work([contract_id])
    if "tariff" in changed:
        _change_tariff(contract, data.tariff)
    if "billed_until" in changed:
        _move_first_day(contract, takeover, data.billed_until)
    _set_promises(contract, data, changed)
    if data.paid and (contract.supply_end or date.max) < takeover.unbilled_from:
        raise Refusal("Das Altsystem hat bis zum Lieferende abgerechnet; gezahlte Abschläge gingen verloren.")
    takeover.paid, contract.due_day = data.paid, data.due_day
    contract.full_clean()
    contract.save()
    takeover.save()
    if is_unused:
        if data.installment is not None and promises.pays_installments(contract, takeover.date):
            plan = draft_plan(contract, data.installment, takeover.date, takeover.date)
            plan.save()
    elif {"installment", "due_day"} & set(changed):
        if data.installment is None:
            raise Refusal("Bitte den Abschlag angeben. Der Kunde erhält ihn als neuen Abschlagsplan.")
        change_installment(contract_id, data.installment, today)
    changes = (
        f"{LABELS[name]}: {_shown(getattr(data, name))} statt {_shown(getattr(before, name))}."
        for name in changed
    )
    record(contract, today, f"Übernahme berichtigt. {' '.join(changes)} Grund: {reason}")
    bills = contract.bills.filter(is_valid=True)
    if needs_new_bills := bool(_BILLS_REST_ON & set(changed)) and bills.exists():
        proposal = bill_corrections.propose(bills, reason, today, traceable=True)
        bill_corrections.work([item.contract_id for item in proposal.items.all()], today)
    return needs_new_bills


def _shown(value: Any) -> str:
    return german.euro(value) if isinstance(value, Decimal) else german.shown(value) or "leer"


def _change_tariff(contract: Contract, tariff: Tariff) -> None:
    if contract.tariff_changes.exists() or contract.bindings.exists():
        raise Refusal(
            "Dem Kunden ist schon ein Tarifwechsel oder eine Änderung dieses Tarifs mitgeteilt. "
            "Bitte einen Tarifwechsel erfassen."
        )
    contract.tariff, contract.terms = tariff, None


def _move_first_day(contract: Contract, takeover: Takeover, billed_until: date | None) -> None:
    if contract.bills.filter(is_valid=True).exists():
        raise Refusal(
            "Der Zeitraum steht schon auf einer Rechnung. Bitte diese zuerst ohne neue Rechnung stornieren."
        )
    if billed_until and billed_until < contract.supply_start:
        raise Refusal(
            "„Abgerechnet bis“ liegt vor dem Lieferbeginn. Hat das Altsystem nie abgerechnet, bleibt es leer."
        )
    own = contract.entries.filter(kind=EntryKind.INSTALLMENT, is_taken_over=False, reversal=None)
    if lost := own.filter(due_date__lte=billed_until or date.min).first():
        raise Refusal(f"„{lost}“ hat Zählwerk gefordert. Keine Rechnung würde ihn dann noch abziehen.")
    contract.billed_until = billed_until
    if later := contract.old_bills.filter(end__gte=contract.unbilled_from).first():
        raise Refusal(f"Die {later} des Altsystems reicht bis zum {german.day(later.end)}.")
    takeover.unbilled_from = contract.unbilled_from
    if contract.is_finished:
        contract.next_cutoff = max(contract.next_cutoff, contract.unbilled_from)


def _set_promises(contract: Contract, data: TakeoverData, changed: list[str]) -> None:
    day = contract.takeover.date
    if {"tariff", "term_until", "guarantee_until", "guaranteed_prices_of"} & set(changed):
        contract.term_until, contract.guarantee_until = data.term_until, data.guarantee_until
        if faults := [
            f"{LABELS[name]}: {remedy}"
            for name, remedy in promises.faults(contract, data.guaranteed_prices_of, day)
        ]:
            raise Refusal("\n".join(faults))
        promises.fix_prices(contract, data.guaranteed_prices_of)
    if {"tariff", "bonus_open"} & set(changed):
        if granted := contract.bonuses.exclude(granted_for=None).first():
            raise Refusal(
                f"„{granted}“ ist schon gewährt. Steht er auf einer Rechnung, bitte diese zuerst stornieren."
            )
        contract.bonuses.all().delete()
        if data.bonus_open:
            BonusClaim.objects.bulk_create(
                promises.open_bonuses(contract, list(contract.tariff.bonuses.all()), day)
            )
