"""The table of what each account had open in the old system."""

from decimal import Decimal
from functools import cached_property

from zaehlwerk.contracts.events import event
from zaehlwerk.contracts.models import Contract, Event
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.memory import garbage_collected_afterwards
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.tables import widgets
from zaehlwerk.core.tables.resource import Column, Record
from zaehlwerk.dunning.models import Security
from zaehlwerk.imports.takeover.table import CORRECTED, KNOWN, NEW, USE_THE_JOB, TakeoverTable
from zaehlwerk.takeovers.models import LoadKind, OldItem, OldKind
from zaehlwerk.takeovers.models.accounts import DEBTS
from zaehlwerk.workflows.takeover import items
from zaehlwerk.workflows.takeover.own_business import own_business

_OTHER_KINDS = {
    **dict.fromkeys(("Jahresrechnung", "Schlussrechnung", "Nachzahlung"), OldKind.INVOICE),
    **dict.fromkeys(("Mahnkosten", "Mahngebühr", "Gebühr"), OldKind.FEE),
    "Verzugszinsen": OldKind.INTEREST,
    **dict.fromkeys(("Kaution", "Barsicherheit"), OldKind.SECURITY),
}


class OpenItemTable(TakeoverTable):
    """The rows of one Vertragskonto and Beleg belong together, and replace the stored ones together."""

    load_kind = LoadKind.OPEN_ITEMS

    contract = Column("Vertragskonto", widgets.Code(), required=True)
    reference = Column("Beleg", widgets.Code(), like=(OldItem, "reference"), required=True)
    kind = Column(
        "Art",
        widgets.Choice({kind.label: kind for kind in OldKind}, _OTHER_KINDS),
        like=(OldItem, "kind"),
        required=True,
    )
    due_date = Column("Fällig", widgets.Day(), like=(OldItem, "due_date"), required=True)
    amount = Column("Betrag", widgets.Number(), like=(OldItem, "amount"), required=True)
    issued_on = Column("Datum", widgets.Day(), like=(OldItem, "issued_on"))
    vat_rate = Column("USt-Satz", widgets.Percent(), like=(OldItem, "vat_rate"))
    text = Column("Text", like=(OldItem, "text"), default="")
    disputed = Column("Bestritten", widgets.YesOrAmount(), default=False)
    reminded_on = Column("Gemahnt am", widgets.Day(), like=(OldItem, "reminded_on"))

    def store(self, records: list[Record]) -> None:
        for record in records:
            record.amount += ZERO
        for chunk in self.by_contract(records):
            self._store(chunk)

    @garbage_collected_afterwards()
    def _store(self, chunk: dict[Contract, list[Record]]) -> None:
        ids = [contract.pk for contract in chunk]
        stored = grouped(OldItem.objects.filter(contract__among=ids), lambda item: item.contract_id)
        held = dict(
            Security.objects.filter(contract__among=ids, released_on=None).values_list("contract", "entry")
        )
        in_use, old, new = own_business(ids), list[OldItem](), list[OldItem]()
        for contract, rows in chunk.items():
            before = grouped(stored[contract.pk], lambda item: item.reference)
            replaced, added = list[OldItem](), list[OldItem]()
            for reference, same in grouped(rows, lambda row: row.reference).items():
                known = before.pop(reference, [])
                if drafted := self._draft(contract, same, known, in_use.get(contract.pk)):
                    replaced += known
                    added += drafted
            keeps_security = contract.pk in held and all(
                item.entry_id != held[contract.pk] for item in replaced
            )
            self._check_securities(rows, added, keeps_security)
            self._remark_on_credit(contract, added)
            old += replaced
            new += added
            if any(item.amount for same in before.values() for item in same):
                self.remark(
                    contract,
                    "Es bleiben Posten gespeichert, die in dieser Datei fehlen. Der Betrag 0 entfernt einen.",
                )
        if new and not self.has_objected:
            items.replace(old, new, in_use, self.today)
            # A first load is no event, but a change after Zählwerk has begun its work is.
            logged = [item for item in new if item.contract_id in in_use]
            Event.objects.bulk_create(
                event(item.contract_id, self.today, f"Nachträglich übernommen: {item}.") for item in logged
            )

    def _draft(
        self, contract: Contract, rows: list[Record], known: list[OldItem], hindrance: str | None
    ) -> list[OldItem]:
        """Returns the unsaved items of one Beleg, or none if they are stored already."""
        digest, lines = self.digest(rows), dict[object, int]()
        if known and known[0].digest == digest:
            self.report.counts[KNOWN] += len(rows)
            return []
        if known and hindrance:
            advice = USE_THE_JOB.format(job="Alten Posten berichtigen")
            self.object_to(
                rows[0],
                "reference",
                f"Diesen Beleg gibt es schon mit anderen Angaben, und der Vertrag {hindrance}. {advice}",
            )
            return []
        drafted = []
        for row in rows:
            if (line := lines.setdefault((row.kind, row.due_date), row.line)) != row.line:
                self.object_to(
                    row, "reference", f"Dieser Posten steht auch in Zeile {line}. Bitte zusammenfassen."
                )
            item = OldItem(
                contract=contract,
                load_id=known[0].load_id if known else self.this_load.pk,
                disputed=row.amount if row.disputed is True else Decimal(row.disputed),
                digest=digest,
                **{field: getattr(row, attribute) for attribute, field in self._fields.items()},
            )
            for attribute, remedy in items.faults(item, self.today):
                self.object_to(row, attribute, remedy)
            drafted.append(item)
        if known:
            self.remark(
                f"{contract} ({rows[0].reference})", "Die Datei berichtigt, was schon übernommen war."
            )
        self.report.counts[CORRECTED if known else NEW] += len(rows)
        return drafted

    @cached_property
    def _fields(self) -> dict[str, str]:
        return self.model_fields(OldItem)

    def _remark_on_credit(self, contract: Contract, drafted: list[OldItem]) -> None:
        credit = sum_of(item.amount for item in drafted if item.kind == OldKind.CREDIT)
        if (
            credit > sum_of(item.amount for item in drafted if item.kind in DEBTS)
            and not contract.is_finished
        ):
            self.remark(
                contract,
                "Ein Guthaben wird mit den nächsten Abschlägen verrechnet. Stammt es aus einer Rechnung und "
                "übersteigt es den nächsten, bitte die Auszahlung beauftragen (§ 40c Abs. 3 EnWG).",
            )

    def _check_securities(self, rows: list[Record], drafted: list[OldItem], is_secured: bool) -> None:
        new = [item for item in drafted if item.kind == OldKind.SECURITY and item.amount]
        if new and len(new) + is_secured > 1:
            row = next(row for row in reversed(rows) if row.reference == new[-1].reference)
            self.object_to(
                row,
                "kind",
                "Ein Vertrag hat nur eine Sicherheit. Bitte die Beträge unter einem Beleg zusammenfassen.",
            )
