"""Keeps a month from getting an Abschlag of ours beside the old system's."""

from collections.abc import Iterable
from datetime import date

from zaehlwerk.takeovers.models import OldItem, OldKind


def months_demanded_by_old_system(contract_ids: Iterable[int]) -> set[tuple[int, date]]:
    """Returns the contract and the first day of the month of each Abschlag that came as an open item."""
    items = OldItem.objects.in_force().filter(contract__among=list(contract_ids), kind=OldKind.INSTALLMENT)
    return {(pk, day.replace(day=1)) for pk, day in items.values_list("contract", "due_date")}
