"""What the tables of a takeover have in common."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from hashlib import sha256
from typing import ClassVar

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.bulk import having
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.history import acting_user
from zaehlwerk.core.query_planner import refresh_statistics
from zaehlwerk.core.tables.resource import ROWS_AT_ONCE, LoadResult, Record, TableResource
from zaehlwerk.takeovers.models import Load, LoadKind

NEW, CORRECTED, KNOWN = "neu", "berichtigt", "schon vorhanden"
USE_THE_JOB = "Bitte die Zeile entfernen und auf dem Vertragskonto „{job}“ wählen."


class TakeoverTable(TableResource):
    """Notes each file that changes something, so that it can be taken back."""

    load_kind: ClassVar[LoadKind]
    not_in_digest: ClassVar[tuple[str, ...]] = ()

    def load(self, data: bytes) -> LoadResult:
        report = super().load(data)
        for text, subjects in self._remarks.items():
            self.note_about(list(dict.fromkeys(subjects)), text)
        if report.counts[NEW] or report.counts[CORRECTED]:
            self.this_load.summary = report.summary()
            self.this_load.save()
        return report

    @cached_property
    def this_load(self) -> Load:
        return Load.objects.create(
            kind=self.load_kind,
            name=self.source.name[:255],
            sha256=self.sha256,
            day=self.today,
            loaded_by=acting_user(),
        )

    @cached_property
    def _remarks(self) -> dict[str, list[str]]:
        return defaultdict(list)

    def remark(self, subject: object, text: str) -> None:
        """Adds a contract, or whatever the text is about, to the note with this text."""
        self._remarks[text].append(str(subject))

    def digest(self, rows: Iterable[Record]) -> str:
        """Hashes the values given, so that neither the file's spelling nor a column added later counts."""
        digests = sorted(self._digest_of_row(row) for row in rows)
        return digests[0] if len(digests) == 1 else sha256("".join(digests).encode()).hexdigest()

    def _digest_of_row(self, record: Record) -> str:
        given = [
            f"{column.attribute}={_plain(value)}"
            for column in self.columns
            if (value := getattr(record, column.attribute)) != column.default
            and column.attribute not in self.not_in_digest
        ]
        return sha256("\n".join(sorted(given)).encode()).hexdigest()

    def by_contract(self, records: Sequence[Record]) -> Iterator[dict[Contract, list[Record]]]:
        """Yields the rows by their locked contract, some contracts at a time, and objects to unknown ones."""
        for same in batched(grouped(records, lambda record: record.contract).values(), ROWS_AT_ONCE):
            refresh_statistics()
            ids = having(
                Contract.objects.values_list("pk", flat=True), "number", (rows[0].contract for rows in same)
            )
            stored = Contract.objects.lock(ids).select_related("supply_point", "takeover")
            contracts, found = {each.number: each for each in stored}, {}
            for rows in same:
                contract = contracts.get(rows[0].contract)
                if contract and hasattr(contract, "takeover"):
                    found[contract] = rows
                    continue
                unknown = (
                    "Dieses Vertragskonto gibt es nicht. Bitte zuerst die Verträge laden. Fehlt eine "
                    "führende Null?"
                )
                for row in rows:
                    self.object_to(
                        row,
                        "contract",
                        "Dieser Vertrag stammt nicht aus dem Altsystem." if contract else unknown,
                    )
            yield found
            self.advance(sum(map(len, same)))


def _plain(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    return "+".join(value) if isinstance(value, tuple) else str(value)
