from datetime import date

from zaehlwerk.contracts.models import Contract, Event
from zaehlwerk.core.history import acting_user


def event(contract_id: int, today: date, text: str) -> Event:
    return Event(contract_id=contract_id, date=today, text=text.strip(), user=acting_user())


def record(contract: Contract, today: date, text: str) -> None:
    """Stores a line in the contract's history, with whoever is logged in."""
    event(contract.pk, today, text).save()
