"""What follows when a clerk changes where a customer is reached.

Whoever controls the e-mail or postal address can register in the portal as the customer.
"""

from datetime import date, timedelta
from itertools import pairwise
from typing import cast

from django.contrib.auth.models import User
from django.db.models import Subquery
from django.utils import timezone

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.customers.models import Customer
from zaehlwerk.selfservice import mail
from zaehlwerk.selfservice.models import Access

_POSTAL = ("street", "house_number", "postcode", "city")
# Longer than an activation code is valid.
POSTAL_CHANGE_MATTERS = timedelta(days=90)
_TITLE = "Ihre E-Mail-Adresse wurde geändert"


def report_new_email(customer: Customer, old_email: str, today: date) -> None:
    """Tells the old address of the change, and notes it on each contract."""
    if old_email.lower() == customer.email.lower():
        return
    for contract in customer.contracts.all():
        record(contract, today, f"E-Mail-Adresse: {customer.email or 'keine'} statt {old_email or 'keiner'}.")
    # A link that went to the old address must no longer open the account.
    customer.invitations.exclude(email="").delete()
    if old_email:
        text = (
            f"am {german.day(today)} haben wir die E-Mail-Adresse zu Ihrer Kundennummer {customer.number} "
            "geändert. An diese Adresse schreiben wir nicht mehr.\n\n"
            "Haben Sie das nicht veranlasst? Dann melden Sie sich bitte sofort bei uns."
        )
        mail.send("warning", old_email, title=_TITLE, text=text)


def clerk_behind(access: Access) -> User | None:
    """Returns the clerk who changed an address through which this portal access may have been opened."""
    versions = access.customer.history.select_related("history_user").order_by("-history_id")
    for new, old in pairwise(versions):
        clerk, day = new.history_user, timezone.localdate(new.history_date)
        if not (clerk and clerk.is_staff) or day > access.since:
            continue
        has_moved = any(getattr(new, name) != getattr(old, name) for name in _POSTAL)
        if new.email != old.email or (has_moved and access.since <= day + POSTAL_CHANGE_MATTERS):
            return cast(User, clerk)
    return None


def clerk_who_moved(contract: Contract) -> User | None:
    """Returns the clerk who brought the contract and its logins together, by a merge or after a death."""
    moves = contract.history.exclude(customer=contract.customer_id)
    after_a_move = contract.history.filter(
        history_id__gt=Subquery(moves.order_by("-history_id").values("history_id")[:1])
    )
    merges = Customer.history.filter(merged_into=contract.customer_id)
    change = after_a_move.order_by("history_id").first() or merges.order_by("history_id").first()
    return change and change.history_user
