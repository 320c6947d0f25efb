"""What the old system has on a household's account on the day of the switch."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal


@dataclass(frozen=True)
class OldItem:
    reference: str
    kind: str
    due: date
    amount: Decimal
    reminded_on: date | None = None


@dataclass
class OldBooks:
    items: list[OldItem] = field(default_factory=list)
    plan_kind: str = ""
    rates: list[tuple[date, Decimal]] = field(default_factory=list)

    def total(self, *kinds):
        return sum((item.amount for item in self.items if item.kind in kinds), Decimal(0))

    @property
    def debts(self):
        return self.total("Rechnung", "Abschlag", "Kosten")

    @property
    def balance(self):
        return self.debts - self.total("Guthaben")
