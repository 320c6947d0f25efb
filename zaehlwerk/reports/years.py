"""The reports about one calendar year."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django.db.models import QuerySet

from zaehlwerk.billing.models import Bill
from zaehlwerk.core import german
from zaehlwerk.core.period import DAY, EARLIEST, Period, year_ending
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.reports import positions
from zaehlwerk.reports.positions import Position
from zaehlwerk.reports.tables import ChunksWithProgress, Kind, ReportTable, summed
from zaehlwerk.tariffs.models import Price
from zaehlwerk.tariffs.rates import RateCode
from zaehlwerk.workflows.models import Report

CONCESSION = "Konzessionsabgabe"
MOST_FAILURES_LISTED = 1000


def sales_report(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    year = year_ending(report.day)
    bills = _bills(Bill.objects.filter(date__range=(year.start, year.end)), in_chunks)
    sums = _by_tariff([(each for bill in bills for each in positions.billed(bill))])
    return [
        summed(
            "Absatz und Erlöse nach Tarif",
            [("Tarif", "text"), ("kWh", "number"), ("Erlös netto", "euro")],
            sums,
            "Nach Rechnungsdatum; Stornos zählen negativ. "
            "Gesondert berechnete Pauschalen und Sofortboni fehlen.",
        )
    ]


def unbilled_report(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    """Reports what was delivered by the year's end as we know it today, less what was billed by then."""
    until, failures = Period(EARLIEST, report.day), dict[str, str]()
    later = Bill.objects.filter(date__gt=until.end, start__lte=until.end)
    since = (each for bill in _bills(later, in_chunks) for each in positions.billed(bill, until))
    rows = _by_tariff([since, _projected(until, today, in_chunks, failures)])
    columns: list[tuple[str, Kind]] = [
        ("Tarif", "text"),
        *(
            column
            for what in ("Inzwischen abgerechnet", "Hochgerechnet", "Zusammen")
            for column in _pair(what, "netto")
        ),
    ]
    table = summed(
        f"Am {german.day(report.day)} geliefert, aber noch nicht abgerechnet",
        columns,
        [[*row, row[1] + row[3], row[2] + row[4]] for row in rows],
        "Spätere Rechnungen und Stornos zählen mit ihrem Anteil bis zum Stichtag. Der Rest ist mit den "
        "bekannten Zählerständen hochgerechnet. Abschläge sind nicht abgezogen.",
    )
    booked = _bills(later.filter(entry__booked_on__lte=until.end), in_chunks)
    return [table, *_booked_in_the_old_year(booked), *_left_out(failures)]


def _booked_in_the_old_year(bills: Iterable[Bill]) -> list[ReportTable]:
    rows = _by_tariff([(each for bill in bills for each in positions.billed(bill))])
    if not rows:
        return []
    note = (
        "Diese Rechnungen tragen ein späteres Datum, stehen aber in den Buchungsstapeln des alten Jahres, "
        "weil ihr Zeitraum darin endet. Von einer Abgrenzungsbuchung sind sie abzuziehen."
    )
    columns: list[tuple[str, Kind]] = [("Tarif", "text"), ("kWh", "number"), ("Erlös netto", "euro")]
    return [summed("Davon schon im alten Jahr gebucht", columns, rows, note)]


def levies_report(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    year, failures = year_ending(report.day), dict[str, str]()
    bills = _bills(Bill.objects.filter(is_valid=True, start__lte=year.end, end__gte=year.start), in_chunks)
    so_far = Period(year.start, max(year.start, min(year.end, today - DAY)))
    sources = [
        (each for bill in bills for each in positions.billed(bill, year)),
        _projected(so_far, today, in_chunks, failures),
    ]
    sums: dict[str, dict[str, list[Any]]] = {
        name: defaultdict(lambda: [0, ZERO, 0, ZERO])
        for name in (RateCode.ELECTRICITY_TAX.label, RateCode.ENERGY_TAX.label, CONCESSION)
    }
    # A bill's line carries the name of its price, which cannot change once it is billed.
    concession_fees = set(Price.objects.filter(concession_fee=True).values_list("name", flat=True))
    for n, source in enumerate(sources):
        for each in source:
            name = CONCESSION if each.name in concession_fees else each.name
            if name in sums:
                point, rate = each.contract.supply_point, f"{german.number(each.price, 2)} ct/kWh"
                key = f"{point.city}, {point.get_commodity_display()}, {rate}" if name == CONCESSION else rate
                sums[name][key][2 * n] += each.kwh
                sums[name][key][2 * n + 1] += each.net
    columns: list[tuple[str, Kind]] = [
        ("Satz", "text"),
        *_pair("Abgerechnet", "Betrag"),
        *_pair("Hochgerechnet", "Betrag"),
    ]
    note = (
        "Nach Liefertagen. Was noch auf keiner Rechnung steht, "
        f"ist bis zum {german.day(so_far.end)} hochgerechnet."
    )
    tables = [
        summed(name, columns, [[key, *row] for key, row in sorted(rows.items())], note)
        for name, rows in sums.items()
    ]
    return [*tables, *_left_out(failures)]


def _pair(what: str, amount: str) -> list[tuple[str, Kind]]:
    return [(f"{what}: kWh", "number"), (f"{what}: {amount}", "euro")]


def _bills(bills: QuerySet[Bill], in_chunks: ChunksWithProgress) -> Iterator[Bill]:
    chunks = in_chunks(bills.values_list("pk", flat=True))
    return (bill for ids in chunks for bill in positions.with_snapshots(ids))


def _projected(
    span: Period, today: date, in_chunks: ChunksWithProgress, failures: dict[str, str]
) -> Iterator[Position]:
    chunks = in_chunks(positions.awaiting_a_bill(span.end).values_list("pk", flat=True))
    return (each for ids in chunks for each in positions.projected(ids, span, today, failures))


def _by_tariff(sources: list[Iterable[Position]]) -> list[list[Any]]:
    """Returns a row for each tariff, with the kWh and the net amount of each source."""
    sums: dict[str, list[Any]] = defaultdict(lambda: [0, ZERO] * len(sources))
    for n, source in enumerate(sources):
        for each in source:
            kwh, net = each.sold
            sums[each.tariff][2 * n] += kwh
            sums[each.tariff][2 * n + 1] += net
    return [[tariff, *row] for tariff, row in sorted(sums.items())]


def _left_out(failures: dict[str, str]) -> list[ReportTable]:
    if not failures:
        return []
    title = f"Nicht hochgerechnet: {german.count(len(failures), 'Vertrag', 'Verträge')}"
    rows = sorted(failures.items())[:MOST_FAILURES_LISTED]
    return [ReportTable(title, [("Vertragskonto", "account"), ("Grund", "text")], rows)]
