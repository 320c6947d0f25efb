"""A trial of the nightly run: the real jobs on one chunk of contracts after another, each rolled back."""

from collections import Counter, defaultdict
from collections.abc import Callable
from datetime import date
from heapq import nlargest
from typing import Any

from django.db import transaction
from django.db.models import Max

from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.operations.nightly.isolation import do_job
from zaehlwerk.operations.nightly.jobs import JOBS
from zaehlwerk.reports.tables import ChunksWithProgress, Kind, ReportTable, summed
from zaehlwerk.workflows.models import Report

OUTLIERS = 10
MOST_CASES_LISTED = 1000
_BILL: list[tuple[str, Kind]] = [
    ("Vertragskonto", "account"),
    ("Erwartet: kWh im Jahr", "number"),
    ("Abgerechnet: kWh im Jahr", "number"),
    ("Brutto", "euro"),
    ("Nach Abschlägen", "euro"),
]
_RANKINGS: dict[str, Callable[[Any], Any]] = {
    "Höchste Nachzahlungen": lambda row: row[4],
    "Höchste Guthaben": lambda row: -row[4],
    "Größte Abweichungen im Verbrauch": lambda row: abs(row[2] - row[1]) / max(row[1], 1),
}


def trial_report(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    # A letter cannot be unsent, so the documents step has no trial.
    names = [
        name
        for name, job in JOBS.items()
        if job.on_contracts and job.step in report.arguments and job.step != "documents"
    ]
    findings = _Findings()
    for ids in in_chunks({pk for name in names for pk in JOBS[name].select(report.day)}):
        with transaction.atomic():
            findings.try_out(names, ids, report.day)
            transaction.set_rollback(True)
    return findings.tables()


class _Findings:
    def __init__(self) -> None:
        self.counts = Counter[str]()
        self.tariffs: dict[str, list[Any]] = defaultdict(lambda: [0, 0, ZERO, ZERO, ZERO, ZERO])
        self.entries: dict[str, list[Any]] = defaultdict(lambda: [0, ZERO])
        self.outliers: dict[str, list[Any]] = {title: [] for title in _RANKINGS}
        self.cases: list[tuple[str, str, str]] = []

    def try_out(self, names: list[str], ids: list[int], day: date) -> None:
        before = {
            pk: (number, kwh)
            for pk, number, kwh in Contract.objects.lock(ids).values_list("pk", "number", "expected_kwh")
        }
        last_entry = Entry.objects.aggregate(last=Max("pk"))["last"] or 0
        for name in names:
            if due := sorted(before.keys() & set(JOBS[name].select(day))):
                outcome = do_job(name, due, day)
                self.counts.update(outcome.counts)
                self.cases += [
                    (before[pk][0], Reason(each.reason).label, each.text)
                    for pk, each in outcome.obstacles.items()
                ]
        new = Entry.objects.filter(contract__in=ids, pk__gt=last_entry)
        for kind, total in new.values_list("kind", "total"):
            _add(self.entries[EntryKind(kind).label], 1, total)
        rows = []
        for bill in Bill.objects.filter(entry__in=new).select_related("contract__tariff"):
            gross, rest = bill.gross.amount, bill.gross.amount - bill.demanded.amount
            _add(
                self.tariffs[bill.contract.tariff.name],
                1,
                bill.kwh,
                bill.net.amount,
                gross,
                max(rest, ZERO),
                max(-rest, ZERO),
            )
            rows.append([*before[bill.contract_id], bill.annual_kwh, gross, rest])
        for title, rank in _RANKINGS.items():
            self.outliers[title] = nlargest(
                OUTLIERS, self.outliers[title] + [row for row in rows if rank(row) > 0], rank
            )

    def tables(self) -> list[ReportTable]:
        amounts: list[tuple[str, Kind]] = [
            (title, "euro") for title in ("Netto", "Brutto", "Nachzahlungen", "Guthaben")
        ]
        tables = [
            summed(
                "Rechnungen",
                [("Tarif", "text"), ("Anzahl", "number"), ("kWh", "number"), *amounts],
                _rows(self.tariffs),
            ),
            summed(
                "Buchungen", [("Art", "text"), ("Anzahl", "number"), ("Summe", "euro")], _rows(self.entries)
            ),
            *(ReportTable(title, _BILL, rows) for title, rows in self.outliers.items()),
            ReportTable(
                "Klärfälle",
                [("Vertragskonto", "account"), ("Grund", "text"), ("Was ist los?", "text")],
                self.cases[:MOST_CASES_LISTED],
            ),
        ]
        note = "Nichts davon ist gebucht. Druck, Versand und Löschungen gehören nicht zum Probelauf."
        overview = ReportTable(
            "Das täte der Lauf", [("Was", "text"), ("Anzahl", "number")], sorted((+self.counts).items()), note
        )
        return [overview, *(table for table in tables if table.rows)]


def _add(sums: list[Any], *values: Any) -> None:
    sums[:] = [old + new for old, new in zip(sums, values, strict=True)]


def _rows(sums: dict[str, list[Any]]) -> list[list[Any]]:
    return [[name, *row] for name, row in sorted(sums.items())]
