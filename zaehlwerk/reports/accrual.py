"""The Abgrenzung: what was delivered by a year's end as we know it today, and not billed by then."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from zaehlwerk.accounting import advances, datev
from zaehlwerk.accounting.models import Purpose
from zaehlwerk.billing.models import Bill, Takeover
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.period import DAY, EARLIEST, Period
from zaehlwerk.core.rounding import ZERO, vat_on
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.reports import positions
from zaehlwerk.reports.tables import ChunksWithProgress, Kind, ReportTable, message_table, summed
from zaehlwerk.reports.years import bills_in_chunks, column_pair, failures_table, projected_in_chunks
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.workflows.models import Report

POSTINGS = "Buchungen für DATEV"


@dataclass(slots=True)
class Accrual:
    """One contract's share. Amounts are net, apart from `vat` and `installments`."""

    number: str
    commodity: str
    tariff: str
    vat_rate: Decimal
    billed_kwh: int = 0
    billed: Decimal = ZERO
    projected_kwh: int = 0
    projected: Decimal = ZERO
    booked: Decimal = ZERO
    """Billed later, but posted to the old year, in which its period ends."""
    installments: Decimal = ZERO

    @property
    def net(self) -> Decimal:
        return self.billed + self.projected - self.booked

    @property
    def vat(self) -> Decimal:
        return vat_on(self.net, self.vat_rate)


def unbilled_report(report: Report, today: date, in_chunks: ChunksWithProgress) -> list[ReportTable]:
    failures = dict[str, str]()
    accruals = _load(report.day, today, in_chunks, failures)
    by_commodity = grouped(sorted(accruals, key=lambda each: each.number), lambda each: each.commodity)
    supplied = [(each, by_commodity[each]) for each in Commodity if by_commodity[each]]
    if not supplied and not failures:
        return [message_table(f"Bis zum {german.day(report.day)} ist alles abgerechnet.")]
    return [
        *(_by_tariff(commodity, same, report.day) for commodity, same in supplied),
        _postings(supplied, report.day),
        *failures_table(failures),
        *(_by_contract(commodity, same) for commodity, same in supplied),
    ]


def _load(day: date, today: date, in_chunks: ChunksWithProgress, failures: dict[str, str]) -> list[Accrual]:
    until, rates, found = Period(EARLIEST, day), load_rates(), dict[int, Accrual]()

    def of(position: positions.Position) -> Accrual:
        contract = position.contract
        if contract.pk not in found:
            commodity = Commodity(contract.supply_point.commodity)
            found[contract.pk] = Accrual(
                contract.number, commodity, position.tariff, rates.vat(commodity, day)
            )
        found[contract.pk].tariff = position.tariff
        return found[contract.pk]

    for bill in bills_in_chunks(Bill.objects.filter(date__gt=day, start__lte=day), in_chunks):
        for position in positions.billed(bill, until):
            accrual, (kwh, net) = of(position), position.sold
            accrual.billed_kwh += kwh
            accrual.billed += net
            if bill.entry.booked_on <= day:
                accrual.booked += net
    for position in projected_in_chunks(until, today, in_chunks, failures):
        accrual, (kwh, net) = of(position), position.sold
        accrual.projected_kwh += kwh
        accrual.projected += net
    for ids in in_chunks(found):
        for contract_id, amount in _installments_held(ids, day):
            found[contract_id].installments += amount
    return list(found.values())


def _installments_held(contract_ids: list[int], day: date) -> Iterator[tuple[int, Decimal]]:
    """Yields what was received by the day and not deducted in the books, from the old system too."""
    for contract_id, _, amount, _ in advances.stock(contract_ids, day):
        yield contract_id, amount
    bills = Bill.objects.filter(contract__in=contract_ids, entry__reverses=None, entry__booked_on__lte=day)
    billed = bills.exclude(entry__reversal__booked_on__lte=day).values("contract")
    unbilled = Takeover.objects.filter(contract__in=contract_ids).exclude(contract__in=billed)
    yield from unbilled.values_list("contract", "paid")


def _by_tariff(commodity: Commodity, accruals: list[Accrual], day: date) -> ReportTable:
    rows = []
    for tariff, same in sorted(grouped(accruals, lambda each: each.tariff).items()):
        figures = [(each.billed_kwh, each.billed, each.projected_kwh, each.projected) for each in same]
        billed_kwh, billed, projected_kwh, projected = map(sum, zip(*figures, strict=True))
        rows.append(
            [
                tariff,
                billed_kwh,
                billed,
                projected_kwh,
                projected,
                billed_kwh + projected_kwh,
                billed + projected,
            ]
        )
    columns: list[tuple[str, Kind]] = [("Tarif", "text")]
    for what in ("Inzwischen abgerechnet", "Hochgerechnet", "Zusammen"):
        columns += column_pair(what, "netto")
    return summed(
        f"{commodity.label}: am {german.day(day)} geliefert, aber noch nicht abgerechnet",
        columns,
        rows,
        "Spätere Rechnungen und Stornos zählen mit ihrem Anteil bis zum Stichtag. Der Rest ist mit den "
        "bekannten Zählerständen hochgerechnet. Ein Vertrag zählt zu seinem letzten Tarif.",
    )


def _by_contract(commodity: Commodity, accruals: list[Accrual]) -> ReportTable:
    amounts = ("Netto", "Davon schon gebucht", "Abzugrenzen", "USt. darauf", "Erhaltene Abschläge", "Saldo")
    columns: list[tuple[str, Kind]] = [("Vertragskonto", "account"), ("kWh", "number")]
    columns += [(title, "euro") for title in amounts]
    rows = [
        [
            each.number,
            each.billed_kwh + each.projected_kwh,
            each.billed + each.projected,
            each.booked,
            each.net,
            each.vat,
            each.installments,
            each.net + each.vat - each.installments,
        ]
        for each in accruals
    ]
    note = (
        "Schon gebucht sind spätere Rechnungen, die in den Stapeln des alten Jahres stehen, weil ihr "
        "Zeitraum darin endet. Abschläge sind brutto. Ein Saldo unter 0 ist eine Verbindlichkeit."
    )
    return summed(f"{commodity.label}: nach Vertrag", columns, rows, note)


def _postings(supplied: list[tuple[Commodity, list[Accrual]]], day: date) -> ReportTable:
    account, rows = datev.load_accounts(), []
    try:
        for commodity, same in supplied:
            receivable = account(Purpose.UNBILLED, ZERO).number
            revenue, vat = account(Purpose(commodity), same[0].vat_rate), account(Purpose.VAT_NOT_DUE, ZERO)
            text = f"Abgrenzung {commodity.label} {day.year}"
            rows += [
                [
                    text,
                    str(receivable),
                    str(revenue.number),
                    revenue.tax_key,
                    sum_of(each.net for each in same),
                ],
                [
                    f"USt. {text}",
                    str(receivable),
                    str(vat.number),
                    vat.tax_key,
                    sum_of(each.vat for each in same),
                ],
            ]
    except Refusal as refusal:
        return message_table(f"Die Buchungen fehlen. {refusal}")
    columns: list[tuple[str, Kind]] = [(title, "text") for title in ("Text", "Soll", "Haben", "BU-Schlüssel")]
    note = (
        "Die Steuer entsteht erst mit dem Ende des Ablesezeitraums und ist deshalb nicht fällig. "
        "Die Abschläge stehen schon als erhaltene Anzahlungen in den Büchern. "
        "Die Auflösung bucht alles am Folgetag zurück."
    )
    return ReportTable(POSTINGS, [*columns, ("Betrag", "euro")], [row for row in rows if row[-1]], note)


def as_datev(postings: ReportTable, last_day: date, now: datetime, *, is_reversal: bool) -> bytes:
    """Writes the postings as a batch. The reversal is one of its own, since it lies in the next year."""
    day, sign, prefix = (last_day + DAY, -1, "Auflösung ") if is_reversal else (last_day, 1, "")
    rows = (
        datev.Row(day, f"{prefix}{text}", int(debit), int(credit), tax_key, sign * amount)
        for text, debit, credit, tax_key, amount in postings.typed_rows()
    )
    return datev.write_rows(rows, Period(day, day), f"{prefix}Abgrenzung {last_day.year}", now)
