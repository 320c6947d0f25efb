"""Loads what contracts pay next, with the Abschläge that are still only planned."""

from collections.abc import Sequence
from datetime import date

from zaehlwerk.billing.plans import Planner
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import Supplier
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.ledger.upcoming import Payment, Upcoming


def load_upcoming(contracts: Sequence[Contract], today: date, items: OpenItems | None = None) -> Upcoming:
    """Loads what the contracts pay next.

    Load the contracts `with_parties`. Pass `items` where they have changes that are not yet saved.
    """
    supplier = Supplier.current()
    items = items or OpenItems([contract.pk for contract in contracts], today)
    return Upcoming(contracts, supplier, items, Planner(contracts, supplier, today).coming)


def next_payment(contract: Contract, today: date) -> Payment | None:
    return load_upcoming([contract], today).next_payment(contract)
