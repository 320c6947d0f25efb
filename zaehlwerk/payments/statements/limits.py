"""How much one file may hold: several times the 50,000 bookings (70 MB as camt) of a large statement."""

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB

MAX_BYTES = 200 * MB
MAX_TEXT_BYTES = 80 * MB
"""For MT940 and CSV, which are far more compact than XML and are decoded in one piece."""
MAX_UNPACKED_BYTES = 400 * MB
MAX_MEMBERS = 5_000
MAX_TRANSACTIONS = 250_000
MAX_FIELD_LENGTH = 20_000


def check_size(data: bytes, limit: int) -> None:
    if len(data) > limit:
        raise Refusal(f"Die Datei ist größer als {limit // MB} MB. Bitte einen kürzeren Zeitraum abrufen.")


def check_count(transactions: int) -> None:
    if transactions > MAX_TRANSACTIONS:
        raise Refusal(
            f"Die Datei enthält mehr als {german.number(MAX_TRANSACTIONS)} Umsätze. "
            "Bitte einen kürzeren Zeitraum abrufen."
        )
