"""What a cut and the restoration cost the customer (§ 41f(6) and (7) EnWG)."""

from dataclasses import dataclass
from decimal import Decimal

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import GridOperator, Supplier
from zaehlwerk.core.money import Amount, as_decimal
from zaehlwerk.core.rounding import ZERO, vat_on
from zaehlwerk.ledger.fees import fee_of
from zaehlwerk.tariffs.models import FeeKind
from zaehlwerk.tariffs.models.rules import CutCosts
from zaehlwerk.tariffs.prices import FeeRule


def operator_of(contract: Contract, supplier: Supplier) -> GridOperator:
    return contract.supply_point.grid_operator or supplier.grid_operator


def cost_of(contract: Contract, kind: FeeKind, operators: Amount) -> FeeRule:
    """Returns what a cut or a restoration costs the customer.

    Without a fee to say otherwise, a cut is damages and free of VAT, while restoring is a service.
    """
    fee, rule = fee_of(contract, kind), contract.tariff.cut_costs
    net = (fee.net if fee and rule != CutCosts.OPERATOR else ZERO) + (
        ZERO if rule == CutCosts.FEE else as_decimal(operators)
    )
    return FeeRule(kind.label, net, fee.taxed if fee else kind is FeeKind.RECONNECTION)


@dataclass(frozen=True, slots=True)
class ExpectedCosts:
    cut: Decimal
    restore: Decimal


def expected_costs(contract: Contract, supplier: Supplier, vat_rate: Decimal) -> ExpectedCosts:
    operator = operator_of(contract, supplier)
    fees = (
        cost_of(contract, FeeKind.DISCONNECTION, operator.cut_cost),
        cost_of(contract, FeeKind.RECONNECTION, operator.restore_cost),
    )
    return ExpectedCosts(*(fee.net + vat_on(fee.net, vat_rate) if fee.taxed else fee.net for fee in fees))
