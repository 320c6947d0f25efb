"""Says for the preview of a statement where each booking goes."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db.models import QuerySet

from zaehlwerk.core import german
from zaehlwerk.core.bulk import having
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.money import sum_of
from zaehlwerk.payments.models import Assignment, BankLine, Instruction, LineState

_PARTY = ("contract__number", "contract__customer__first_name", "contract__customer__name")


@dataclass(frozen=True, slots=True)
class LineOutcome:
    state: LineState
    remark: str
    accounts: str
    """Each Vertragskonto with its customer, and with its share if there are several."""


def outcomes(line_ids: Collection[int]) -> dict[int, LineOutcome]:
    unreversed: QuerySet[Assignment] = Assignment.objects.filter(entry__reversal=None).order_by("pk")
    rows = unreversed.values_list("line", "entry__total", *(f"entry__{name}" for name in _PARTY))
    shares = grouped(having(rows, "line", line_ids), lambda row: row[0])
    ordered = Instruction.objects.exclude(contract=None).values_list("lines", *_PARTY)
    debtors = {pk: _account(*party) for pk, *party in having(ordered, "lines", line_ids)}
    found = {}
    for pk, state, remark in having(BankLine.objects.values_list("pk", "state", "remark"), "pk", line_ids):
        by_account = grouped(shares[pk], lambda row: _account(*row[2:]))
        accounts = [
            f"{account}: {german.euro(abs(sum_of(row[1] for row in same)))}"
            if len(by_account) > 1
            else account
            for account, same in by_account.items()
        ]
        found[pk] = LineOutcome(LineState(state), remark, "; ".join(accounts) or debtors.get(pk, ""))
    return found


def _account(number: str, first_name: str, name: str) -> str:
    return " ".join(filter(None, (number, first_name, name)))
