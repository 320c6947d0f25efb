"""What the old system and Zählwerk disagree about."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from zaehlwerk.reports.tables import ReportTable


@dataclass(frozen=True, slots=True)
class Difference:
    contract: str
    theirs: Decimal | None
    ours: Decimal | None
    """None where that side has no figure."""
    cause: str
    """The likely one. What stands before a colon is the same for all differences of its kind."""


def tables(differences: Sequence[Difference], note: str) -> list[ReportTable]:
    causes = Counter(each.cause.partition(":")[0] for each in differences)
    rows = [
        [
            each.contract,
            *("" if amount is None else amount for amount in (each.theirs, each.ours)),
            "" if each.theirs is None or each.ours is None else each.ours - each.theirs,
            each.cause,
        ]
        for each in differences
    ]
    return [
        ReportTable(
            "Abweichungen nach Ursache",
            [("Vermutliche Ursache", "text"), ("Anzahl", "number")],
            causes.most_common(),
            note,
        ),
        ReportTable(
            "Jede Abweichung",
            [
                ("Vertragskonto", "account"),
                ("Altsystem", "euro"),
                ("Zählwerk", "euro"),
                ("Unterschied", "euro"),
                ("Vermutliche Ursache", "text"),
            ],
            rows,
        ),
    ]
