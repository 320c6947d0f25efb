"""The table of the old system's bills, each with its PDF. They are history, and nothing is posted."""

from functools import cached_property
from hashlib import sha256
from itertools import pairwise

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from zaehlwerk.contracts.events import event
from zaehlwerk.contracts.models import Contract, Event
from zaehlwerk.core import german
from zaehlwerk.core.bulk import insert_rows
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.tables import widgets
from zaehlwerk.core.tables.resource import Column, LoadResult, Record
from zaehlwerk.imports.takeover.table import CORRECTED, KNOWN, NEW, TakeoverTable
from zaehlwerk.takeovers.models import LoadKind, OldBill
from zaehlwerk.workflows.takeover.discarding import delete_files_on_commit

_FIGURES = ("date", "start", "end", "kwh", "gross")
# Readers accept this many bytes before a PDF's header.
_HEADER_WITHIN = 1024


class OldBillTable(TakeoverTable):
    """Nothing issued rests on an old bill, so a corrected row replaces it at any time."""

    load_kind = LoadKind.OLD_BILLS

    contract = Column("Vertragskonto", widgets.Code(), required=True)
    number = Column("Nummer", widgets.Code(), like=(OldBill, "number"), required=True)
    start = Column("Von", widgets.Day(), required=True)
    end = Column("Bis", widgets.Day(), required=True)
    kwh = Column("kWh", widgets.Number(whole=True), like=(OldBill, "kwh"), required=True)
    gross = Column("Brutto", widgets.Number(), like=(OldBill, "gross"), required=True)
    date = Column("Datum", widgets.Day())
    file = Column("Datei", widgets.FileName(), default="")

    def load(self, data: bytes) -> LoadResult:
        try:
            return super().load(data)
        except BaseException:
            # The archive is not part of the transaction.
            for name in self._archived:
                default_storage.delete(name)
            raise

    @cached_property
    def _archived(self) -> list[str]:
        return []

    def store(self, records: list[Record]) -> None:
        for record in records:
            record.gross += ZERO
        for chunk in self.by_contract(records):
            stored = grouped(OldBill.objects.filter(contract__in=chunk), lambda bill: bill.contract_id)
            changed = [
                bill
                for contract, rows in chunk.items()
                for bill in self._draft(contract, rows, stored[contract.pk])
            ]
            if not self.has_objected:
                self._save(changed)

    def _draft(self, contract: Contract, rows: list[Record], stored: list[OldBill]) -> list[OldBill]:
        bills, lines, changed = {bill.number: bill for bill in stored}, dict[str, int](), []
        for row in rows:
            if (line := lines.setdefault(row.number, row.line)) != row.line:
                self.object_to(row, "number", f"Diese Rechnung steht auch in Zeile {line}.")
            elif self._is_possible(row, contract):
                bill = bills.setdefault(row.number, OldBill(contract=contract, number=row.number))
                if self._fill(bill, row):
                    changed.append(bill)
        for earlier, later in pairwise(sorted(bills.values(), key=lambda bill: bill.start)):
            if later.start <= earlier.end:
                self.remark(
                    f"{contract} ({earlier.number}, {later.number})",
                    "Zwei Rechnungen überschneiden sich. Für den Vergleich mit dem Vorjahr zählt die "
                    "jüngere.",
                )
        return changed

    def _is_possible(self, row: Record, contract: Contract) -> bool:
        first_own_day = contract.takeover.unbilled_from
        if row.end < row.start:
            self.object_to(row, "end", "Der Zeitraum endet vor seinem Beginn.")
        elif row.end >= first_own_day:
            self.object_to(
                row,
                "end",
                f"Die Tage ab dem {german.day(first_own_day)} rechnet Zählwerk ab; sie würden doppelt "
                "berechnet. "
                "Bitte beim Vertrag „Abgerechnet bis“ berichtigen.",
            )
        return row.start <= row.end < first_own_day

    def _fill(self, bill: OldBill, row: Record) -> bool:
        """Gives the bill the row's values and file, and tells whether that has changed it."""
        is_changed = any(getattr(bill, name) != getattr(row, name) for name in _FIGURES)
        for name in _FIGURES:
            setattr(bill, name, getattr(row, name))
        if (pdf := self._pdf(row)) and (digest := sha256(pdf).hexdigest()) != bill.sha256:
            is_changed, bill.sha256 = True, digest
            if not (self.source.is_dry_run or self.has_objected):
                delete_files_on_commit([str(bill.file)] if bill.file else [])
                bill.file = default_storage.save(
                    f"old-bills/{digest[:2]}/{digest[:32]}.pdf", ContentFile(pdf)
                )
                self._archived.append(str(bill.file))
        self.report.counts[KNOWN if not is_changed else CORRECTED if bill.pk else NEW] += 1
        return is_changed

    def _pdf(self, row: Record) -> bytes | None:
        if not row.file:
            return None
        try:
            pdf = self.source.attachments(row.file)
        except ValueError as error:
            self.object_to(row, "file", str(error))
            return None
        if b"%PDF-" not in pdf[:_HEADER_WITHIN]:
            self.object_to(row, "file", "Das ist keine PDF-Datei.")
        return pdf

    def _save(self, bills: list[OldBill]) -> None:
        corrected, new = [bill for bill in bills if bill.pk], [bill for bill in bills if not bill.pk]
        for bill in new:
            bill.load = self.this_load
        insert_rows(new)
        for bill in corrected:
            bill.save()
        Event.objects.bulk_create(
            event(bill.contract_id, self.today, f"{bill} aus dem Altsystem ist mit einer Datei berichtigt.")
            for bill in corrected
        )
