"""The confirmation of a contract, with all of § 2(3) GVV and § 41(1) and (4) EnWG."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from zaehlwerk.billing.announcements import announce_installments
from zaehlwerk.billing.corridor import range_around
from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.plans import Planner, expected_year
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract, Order
from zaehlwerk.contracts.notice import lawful_terms, next_termination
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.money import as_decimal
from zaehlwerk.core.period import DAY, add_months
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.core.workdays import PAYMENT_TERM
from zaehlwerk.documents import letters
from zaehlwerk.documents.models import Document
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.ledger.upcoming import Upcoming
from zaehlwerk.mandates.notice import debit_notices
from zaehlwerk.tariffs.catalog import fee_rule
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.price_sheet import fee_list, price_sheet
from zaehlwerk.workflows.letter_contents import ContractConfirmation


def price_day(tariff: Tariff, start: date, today: date) -> date:
    """Returns the day whose prices a contract is made for: the latest that hold by its start."""
    version = tariff.versions.filter(is_draft=False, valid_from__lte=start).last()
    if version is None:
        raise Refusal(f"Der Tarif „{tariff}“ hat für den {german.day(start)} keine Preise.")
    # Prices that came before a backdated contract was entered were never a change for it.
    return max(version.valid_from, today if start <= today else date.min)


def confirm(
    contract: Contract,
    order: Order | None,
    today: date,
    *,
    continues: Contract | None = None,
    lapsed: Sequence[str] = (),
) -> Document:
    """Writes the contract's confirmation and sets its Abschlag.

    For a change of tariff, pass the contract as it will be, without an order.
    """
    supplier, tariff, point = Supplier.current(), contract.tariff, contract.supply_point
    loader, planner = Loader([contract], supplier, today), Planner([contract], supplier, today)
    start = contract.supply_start if order else contract.term_start
    expected, plan = expected_year(contract, loader, start), None
    if contract.interval_months != cycle.MONTHLY:
        amount = expected.installment
        if order and order.wished_installment:
            amount = _granted_wish(contract, as_decimal(order.wished_installment), amount, supplier, today)
        first_day = start if order else _end_old_plan(contract, planner, start)
        plan = planner.replace(contract, amount, first_day)
    pricing, day = loader.pricing(contract), max(start, today)
    sheet = price_sheet(pricing.on(day).product, pricing.rates, day)
    is_substitute = tariff.supply == Supply.SUBSTITUTE
    upcoming = Upcoming([contract], supplier, OpenItems([contract.pk], today), planner.coming)
    content = ContractConfirmation(
        start=start,
        order=_order(order, contract) if order else None,
        continues=continues.number if continues else None,
        register_entry=contract.customer.register_entry,
        contract=_terms(contract, day),
        rules={name: getattr(tariff, name) for group in tariff.GROUPS.values() for name in group},
        guaranteed_until=contract.guaranteed_until,
        withdrawal_until=contract.withdrawal_until,
        withdrawal_page=f"{supplier.portal_address}/widerrufen/",
        bonuses=[
            {"name": each.name, "kind": each.kind, "gross": each.gross, "earned_on": each.earned_on}
            for each in contract.bonuses.filter(granted_for=None, forfeited=False)
        ],
        lapsed=lapsed,
        meters=[meter.number for meter in point.meters.filter(removed_on=None)],
        calorific_value=loader.latest_calorific_value(contract),
        grid_operator=letters.company(point.grid_operator or supplier.grid_operator),
        sheet=sheet,
        fees=fee_list(map(fee_rule, contract.terms_in_force.fees.all()), pricing.rates, day),
        forecast=expected,
        plan={
            "amount": plan.installment,
            "first_due": plan.first_due,
            "dues": announce_installments([contract], upcoming)[contract.pk],
        }
        if plan
        else None,
        debit=debit_notices([contract], today).get(contract.pk),
    )
    letter = content.issue(
        "Ihre Ersatzversorgung" if is_substitute else "Ihre Vertragsbestätigung", contract, today
    )
    if plan:
        plan.notice = letter
    planner.save()
    return letter


def _granted_wish(
    contract: Contract, wished: Decimal, calculated: Decimal, supplier: Supplier, today: date
) -> Decimal:
    """Returns the Abschlag nearest to the wish that a customer could also choose in the portal."""
    allowed = range_around(calculated, supplier)
    if wished not in allowed:
        record(
            contract, today, f"Der gewünschte Abschlag von {german.euro(wished)} liegt nicht bei {allowed}."
        )
    return allowed.nearest(wished)


def _end_old_plan(contract: Contract, planner: Planner, start: date) -> date:
    """Ends the old plan with a whole month, as due days may differ and no month has two Abschläge."""
    day = max(start, letters.expected_receipt(contract, planner.supplier, planner.today) + PAYMENT_TERM)
    first_of_month = add_months((day - DAY).replace(day=1), 1)
    planner.end(contract, first_of_month)
    return first_of_month


def _order(order: Order, contract: Contract) -> dict[str, Any]:
    return {
        "kind": order.kind,
        "previous_supplier": order.previous_supplier,
        "power_of_attorney": order.power_of_attorney,
        "early_start": order.early_start,
        "wished_installment": order.wished_installment or None,
        "instead_of": order.tariff.name if order.tariff != contract.tariff else "",
    }


def _terms(contract: Contract, day: date) -> dict[str, Any]:
    lawful = lawful_terms(contract.commitment)
    termination = next_termination(contract.commitment, day)
    return {
        "tariff": contract.tariff.name,
        "supply": contract.tariff.supply,
        "levies": contract.tariff.levies,
        "supply_start": contract.term_start,
        "supply_end": None if contract.tariff.supply == Supply.SUBSTITUTE else contract.supply_end,
        "termination": termination,
        "notice": str(termination.notice),
        "move_notice": str(lawful.move_notice),
        "interval": contract.get_interval_months_display(),
        "next_cutoff": contract.open_period.end,
    }
