"""Holds the balances that the old system states against what was taken over."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from zaehlwerk.billing.models import Takeover
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.tables import widgets
from zaehlwerk.core.tables.resource import Column, Record, TableResource
from zaehlwerk.reports.takeover.differences import Difference
from zaehlwerk.takeovers.models import OldItem, OldKind

_SLIPS = tuple(map(Decimal, ("0.01", "0.1", "10", "100")))


class _Item(NamedTuple):
    contract_id: int
    kind: str
    reference: str
    amount: Decimal
    disputed: Decimal

    @property
    def signed(self) -> Decimal:
        """Returns what it adds to the balance. A security that is paid adds nothing."""
        return {OldKind.CREDIT: -self.amount, OldKind.SECURITY: ZERO}.get(OldKind(self.kind), self.amount)


class BalanceTable(TableResource):
    """Stores nothing. After `load`, `differences` has the result."""

    contract = Column("Vertragskonto", widgets.Code(), required=True)
    balance = Column("Saldo", widgets.Number(), like=(Takeover, "stated_balance"), required=True)

    differences: list[Difference]

    def store(self, records: list[Record]) -> None:
        first: dict[str, Record] = {}
        for record in records:
            # A contracts table repeats the Saldo in the row of a further meter.
            if (known := first.setdefault(record.contract, record)).balance != record.balance:
                self.object_to(
                    record,
                    "balance",
                    f"Für dieses Vertragskonto steht in Zeile {known.line} ein anderer Saldo.",
                )
        self.differences = list(differences({number: each.balance + ZERO for number, each in first.items()}))
        self.report.counts["Konten"] = len(first)


def differences(theirs: Mapping[str, Decimal]) -> Iterator[Difference]:
    """Yields each account whose balance was not taken over as it is stated, or that one side lacks."""
    unseen = dict(theirs)
    for number, paid, items in _accounts():
        ours, stated = sum_of(item.signed for item in items), unseen.pop(number, None)
        if stated is None:
            yield Difference(number, None, ours, "Fehlt in der Liste des Altsystems")
        elif stated != ours:
            yield Difference(number, stated, ours, _cause(stated, ours, paid, items))
    for number, stated in unseen.items():
        yield Difference(number, stated, None, "Nicht übernommen")


def against_contracts_table() -> list[Difference]:
    """Returns the differences to the column Saldo, for the contracts that came with one."""
    rows = Takeover.objects.exclude(stated_balance=None).values_list("contract__number", "stated_balance")
    stated = {number: balance for number, balance in rows if balance is not None}
    return [each for each in differences(stated) if each.theirs is not None] if stated else []


def _accounts() -> Iterator[tuple[str, Decimal, list[_Item]]]:
    rows = Takeover.objects.order_by("contract__number").values_list("contract", "contract__number", "paid")
    for chunk in batched(rows.iterator(BATCH), BATCH):
        stored = OldItem.objects.in_force().filter(contract__among=[pk for pk, _, _ in chunk])
        found = (
            _Item(*row) for row in stored.values_list("contract", "kind", "reference", "amount", "disputed")
        )
        items = grouped(found, lambda item: item.contract_id)
        yield from ((number, paid, items[pk]) for pk, number, paid in chunk)


def _cause(theirs: Decimal, ours: Decimal, paid: Decimal, items: Sequence[_Item]) -> str:
    def total(*kinds: OldKind) -> Decimal:
        return sum_of(item.amount for item in items if item.kind in kinds)

    missing = theirs - ours
    explanations = [
        (-2 * ours, "Vorzeichen vertauscht: Ein positiver Saldo heißt, dass der Kunde schuldet"),
        (-paid, "Gezahlte Abschläge: Das Altsystem zählt sie im Saldo mit, Zählwerk erst in der Rechnung"),
        (-total(OldKind.SECURITY), "Sicherheit: Das Altsystem zählt sie im Saldo mit"),
        (-total(OldKind.INSTALLMENT), "Offene Abschläge: Das Altsystem zählt sie im Saldo nicht mit"),
        (
            -total(OldKind.FEE, OldKind.INTEREST),
            "Kosten und Zinsen: Das Altsystem zählt sie im Saldo nicht mit",
        ),
        (-sum_of(item.disputed for item in items), "Bestrittenes: Das Altsystem zählt es im Saldo nicht mit"),
        *((-each.signed, f"Posten zu viel: Ohne {each.reference} stimmt der Saldo") for each in items),
        *(
            (-2 * each.signed, f"Falsche Art: Bei {each.reference} sind Forderung und Guthaben vertauscht")
            for each in items
        ),
        *(
            (each.signed * (factor - 1), f"Komma verrutscht: bei {each.reference}")
            for each in items
            for factor in _SLIPS
        ),
    ]
    for amount, text in explanations:
        if amount == missing:
            return text
    what = "Forderung fehlt" if missing > 0 else "Guthaben oder Zahlung fehlt"
    return (
        f"{what}: {german.euro(abs(missing))}{'' if items else '; für dieses Konto ist kein Posten geladen'}"
    )
