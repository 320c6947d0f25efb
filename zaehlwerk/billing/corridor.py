"""The Abschläge that a customer may choose without a clerk, in an order as in a running contract."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from zaehlwerk.billing.quotes import Enquiry, quote
from zaehlwerk.contracts.models import Order
from zaehlwerk.core import german
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.rounding import rounded
from zaehlwerk.core.vocabulary import MeterKind
from zaehlwerk.tariffs.catalog import Catalog
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.prices import Metering


@dataclass(frozen=True, slots=True)
class InstallmentRange:
    lowest: Decimal
    highest: Decimal

    def __str__(self) -> str:
        return f"{german.euro(self.lowest)} bis {german.euro(self.highest)}"

    def __contains__(self, amount: Decimal) -> bool:
        return self.lowest <= amount <= self.highest

    def nearest(self, amount: Decimal) -> Decimal:
        return min(max(amount, self.lowest), self.highest)


def range_around(calculated: Decimal, supplier: Supplier) -> InstallmentRange:
    return InstallmentRange(
        lowest=rounded(calculated * (100 - supplier.installment_below) / 100, 0),
        highest=rounded(calculated * (100 + supplier.installment_above) / 100, 0),
    )


def range_for_order(order: Order, tariff: Tariff, today: date) -> InstallmentRange:
    """Returns the range for an order that is not yet a contract, from its tariff's quote."""
    supplier = Supplier.current()
    enquiry = Enquiry(
        start=max(order.wished_start or today, today),
        kwh=order.expected_kwh,
        low_rate_kwh=order.expected_kwh // 2 if order.two_registers else None,
        metering=Metering(MeterKind(order.meter_kind)),
        capacity_kw=order.capacity_kw or Decimal(0),
    )
    return range_around(quote(tariff, enquiry, Catalog(), supplier).year.installment, supplier)
