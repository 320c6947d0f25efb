"""A household's money as the bank moved it, and as its account shows it.

Money that the supplier got is positive, and money that the bank took back is negative. Refunds are left out,
since the product posts them when it orders them.
"""

from decimal import Decimal

from tests.town.world.booking import Kind


def true_credits(household):
    return [
        booking.shares[household]
        for booking in household.bookings
        if booking.is_loaded and booking.kind is not Kind.REFUND
    ]


def credits_shown(account):
    paid = [Decimal(payment["amount"]) for payment in account["payments"]]
    undone = [item for item in account["items"] if item["kind"] in ("return", "reversal")]
    # The withdrawal of a fee is a reversal too, but moves no money.
    moved = [item for item in undone if item["kind"] == "return" or Decimal(item["amount"]) > 0]
    return paid + [-Decimal(item["amount"]) for item in moved]
