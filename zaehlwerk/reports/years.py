"""The reports about one calendar year."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import QuerySet

from zaehlwerk.billing.models import Bill
from zaehlwerk.core import german
from zaehlwerk.core.period import DAY, Period, year_ending
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.reports import positions
from zaehlwerk.reports.positions import Position
from zaehlwerk.reports.tables import ChunksWithProgress, Kind, ReportTable, summed
from zaehlwerk.tariffs.models import Price
from zaehlwerk.tariffs.rates import RateCode
from zaehlwerk.workflows.models import Report

CONCESSION = "Konzessionsabgabe"
_CONCESSION_TABLES: dict[str, str] = {each: f"{CONCESSION}: {each.label}" for each in Commodity}
MOST_FAILURES_LISTED = 1000


def sales_report(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    year = year_ending(report.day)
    sums: dict[str, dict[str, list[Any]]] = {each: defaultdict(lambda: [0, ZERO]) for each in Commodity}
    for bill in bills_in_chunks(Bill.objects.filter(date__range=(year.start, year.end)), in_chunks):
        for each in positions.billed(bill):
            kwh, net = each.sold
            row = sums[each.contract.supply_point.commodity][each.tariff]
            row[0] += kwh
            row[1] += net
    return [
        summed(
            f"Absatz und Erlöse nach Tarif: {commodity.label}",
            [("Tarif", "text"), ("kWh", "number"), ("Erlös netto", "euro")],
            [[tariff, *row] for tariff, row in sorted(sums[commodity].items())],
            "Nach Rechnungsdatum; Stornos zählen negativ. "
            "Gesondert berechnete Pauschalen und Sofortboni fehlen.",
        )
        for commodity in Commodity
    ]


def levies_report(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    year, failures = year_ending(report.day), dict[str, str]()
    bills = bills_in_chunks(
        Bill.objects.filter(is_valid=True, start__lte=year.end, end__gte=year.start), in_chunks
    )
    so_far = Period(year.start, max(year.start, min(year.end, today - DAY)))
    sources = [
        (each for bill in bills for each in positions.billed(bill, year)),
        projected_in_chunks(so_far, today, in_chunks, failures),
    ]
    sums: dict[str, dict[str, list[Any]]] = {
        name: defaultdict(lambda: [0, ZERO, 0, ZERO])
        for name in (RateCode.ELECTRICITY_TAX.label, RateCode.ENERGY_TAX.label, *_CONCESSION_TABLES.values())
    }
    # A bill's line carries the name of its price, which cannot change once it is billed.
    concession_fees = set(Price.objects.filter(concession_fee=True).values_list("name", flat=True))
    for n, source in enumerate(sources):
        for each in source:
            point, is_concession = each.contract.supply_point, each.name in concession_fees
            name = _CONCESSION_TABLES[point.commodity] if is_concession else each.name
            if name in sums:
                rate = f"{german.number(each.price, 2)} ct/kWh"
                key = f"{point.city}, {point.get_commodity_display()}, {rate}" if is_concession else rate
                sums[name][key][2 * n] += each.kwh
                sums[name][key][2 * n + 1] += each.net
    columns: list[tuple[str, Kind]] = [
        ("Satz", "text"),
        *column_pair("Abgerechnet", "Betrag"),
        *column_pair("Hochgerechnet", "Betrag"),
    ]
    note = (
        "Nach Liefertagen. Was noch auf keiner Rechnung steht, "
        f"ist bis zum {german.day(so_far.end)} hochgerechnet."
    )
    tables = [
        summed(name, columns, [[key, *row] for key, row in sorted(rows.items())], note)
        for name, rows in sums.items()
    ]
    return [*tables, *failures_table(failures)]


def column_pair(what: str, amount: str) -> list[tuple[str, Kind]]:
    return [(f"{what}: kWh", "number"), (f"{what}: {amount}", "euro")]


def bills_in_chunks(bills: QuerySet[Bill], in_chunks: ChunksWithProgress) -> Iterator[Bill]:
    chunks = in_chunks(bills.values_list("pk", flat=True))
    return (bill for ids in chunks for bill in positions.with_snapshots(ids))


def projected_in_chunks(
    span: Period, today: date, in_chunks: ChunksWithProgress, failures: dict[str, str]
) -> Iterator[Position]:
    chunks = in_chunks(positions.awaiting_a_bill(span.end).values_list("pk", flat=True))
    return (each for ids in chunks for each in positions.projected(ids, span, today, failures))


def failures_table(failures: dict[str, str]) -> list[ReportTable]:
    if not failures:
        return []
    title = f"Nicht hochgerechnet: {german.count(len(failures), 'Vertrag', 'Verträge')}"
    rows = sorted(failures.items())[:MOST_FAILURES_LISTED]
    return [ReportTable(title, [("Vertragskonto", "account"), ("Grund", "text")], rows)]
