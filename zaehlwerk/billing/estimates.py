"""Issued bills that closed on a state nobody had read, and what later readings say about them."""

from collections.abc import Mapping
from datetime import date

import msgspec

from zaehlwerk.billing.calculation.disproof import is_disproved
from zaehlwerk.billing.calculation.facts import Source
from zaehlwerk.billing.calculation.quantity import Segment
from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import Supplier


def closed_unread(bill: Bill) -> bool:
    """Tells whether the bill estimated or projected a closing state."""
    return any(Source(source).is_projected for *_, source in bill.carry["states"])


def may_be_disproved(bill: Bill) -> bool:
    return any(Source(source).rests_on_other_days for *_, source in bill.carry["states"])


def last_if_unread(contract: Contract) -> Bill | None:
    """Returns the contract's latest bill, if that closed on an estimated or projected state."""
    bill = contract.bills.filter(is_valid=True).order_by("end").last()
    return bill if bill and closed_unread(bill) else None


def disproved(read_on: Mapping[int, date], today: date) -> set[int]:
    """Takes the day of a new reading for each bill's id, and returns the bills that it disproves."""
    if not read_on:
        return set()
    bills = Bill.objects.filter(pk__among=read_on)
    contracts = Contract.objects.with_parties().filter(pk__in=bills.values("contract")).in_bulk()
    loader = Loader(list(contracts.values()), Supplier.current(), today)
    rows = bills.values_list("pk", "contract", "document__content__bill__quantity__segments")
    found = set()
    for pk, contract_id, printed in rows:
        contract = contracts[contract_id]
        # An erased letter holds no figures.
        segments = msgspec.convert(printed or [], list[Segment])
        if is_disproved(segments, loader.meters(contract), contract.day_weighting, read_on[pk]):
            found.add(pk)
    return found
