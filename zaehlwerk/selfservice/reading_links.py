"""The link in a reading request. It lets whoever holds the letter report a reading, and nothing else."""

import re
from base64 import b32encode
from datetime import date, timedelta

from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.http import base36_to_int, int_to_base36

from zaehlwerk.core.models import Supplier

VALIDITY = timedelta(days=60)
PATH = "stand/"


def address(contract_id: int, supplier: Supplier, today: date) -> str:
    """Returns the link for a reading request, short enough to be typed."""
    claim = f"{int_to_base36(contract_id)}-{int_to_base36((today + VALIDITY).toordinal())}"
    return f"{supplier.portal_address}/{PATH}{claim}-{_signature(claim)}/"


def contract_id_in(token: str, today: date) -> int | None:
    parts = re.fullmatch(r"(([0-9a-z]{1,12})-([0-9a-z]{1,5}))-([2-7a-z]+)", token.lower())
    if not (parts and constant_time_compare(parts[4], _signature(parts[1]))):
        return None
    return base36_to_int(parts[2]) if today.toordinal() <= base36_to_int(parts[3]) else None


def _signature(claim: str) -> str:
    return b32encode(salted_hmac("reading link", claim, algorithm="sha256").digest()[:10]).decode().lower()
