"""Counts and sums of what was taken over. Later payments and bills do not change them."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.db.models import Count, F

from zaehlwerk.accounting import opening
from zaehlwerk.accounting.models import Account, Purpose
from zaehlwerk.billing.models import Takeover
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.fields import euro_sum
from zaehlwerk.core.money import sum_of
from zaehlwerk.core.rounding import ZERO, rounded
from zaehlwerk.ledger.kinds import ArrangementKind
from zaehlwerk.ledger.models import Arrangement
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.metering.models import Meter
from zaehlwerk.reports.tables import ReportTable, summed
from zaehlwerk.takeovers.models import Load, OldBill, OldItem, OldKind
from zaehlwerk.workflows.takeover.plans import KINDS


@dataclass(slots=True)
class Sums:
    contracts: int = 0
    receivables: Decimal = ZERO
    credits: Decimal = ZERO
    securities: Decimal = ZERO
    paid_installments: Decimal = ZERO

    def add_items(self, kind: str, amount: Decimal) -> None:
        if kind == OldKind.CREDIT:
            self.credits += amount
        elif kind == OldKind.SECURITY:
            self.securities += amount
        else:
            self.receivables += amount


@dataclass(slots=True)
class Tally:
    count: int = 0
    amount: Decimal = ZERO


@dataclass(frozen=True, slots=True)
class OpeningPosting:
    """An opening balance as the first Buchungsstapel has it. A positive amount is a debit."""

    account: int | None
    purpose: str
    vat_rate: Decimal
    amount: Decimal


@dataclass(slots=True)
class TakenOver(Sums):
    customers: int = 0
    meters: int = 0
    mandates: int = 0
    by_tariff: dict[str, Sums] = field(default_factory=dict)
    by_kind: dict[str, Tally] = field(default_factory=dict)
    payment_plans: dict[str, Tally] = field(default_factory=dict)
    old_bills: Tally = field(default_factory=Tally)
    open_installments: Decimal = ZERO
    """The part of the receivables that the general ledger does not have."""
    paid_installments_vat: Decimal = ZERO
    opening_balances: list[OpeningPosting] = field(default_factory=list)


def taken_over() -> TakenOver:
    contracts = Contract.objects.filter(takeover__isnull=False)
    found = TakenOver(
        customers=contracts.values("customer").distinct().count(),
        meters=Meter.objects.filter(supply_point__in=contracts.values("supply_point")).count(),
        mandates=Mandate.objects.filter(
            contract__in=contracts, signed_on__lte=F("contract__takeover__date")
        ).count(),
    )
    by_tariff, by_kind = defaultdict[str, Sums](Sums), defaultdict[str, Tally](Tally)
    takeovers: Any = Takeover.objects.values_list("contract__tariff__code").annotate(
        Count("pk"), sum=euro_sum("paid")
    )
    for code, count, paid in takeovers.order_by("contract__tariff__code"):
        for sums in (found, by_tariff[code]):
            sums.contracts += count
            sums.paid_installments += rounded(paid)
    items: Any = OldItem.objects.in_force().values_list("contract__tariff__code", "kind")
    for code, kind, count, amount in items.annotate(Count("pk"), sum=euro_sum("amount")).order_by("kind"):
        for sums in (found, by_tariff[code]):
            sums.add_items(kind, rounded(amount))
        by_kind[kind].count += count
        by_kind[kind].amount += rounded(amount)
    found.by_tariff, found.by_kind, found.payment_plans = dict(by_tariff), dict(by_kind), _payment_plans()
    bills = OldBill.objects.aggregate(count=Count("pk"), amount=euro_sum("gross"))
    found.old_bills = Tally(bills["count"], rounded(bills["amount"]))
    balances = opening.balances()
    found.open_installments = rounded(balances.open_installments)
    found.paid_installments_vat = sum_of(vat for _, _, vat in balances.advances)
    found.opening_balances = _opening_postings(balances)
    return found


def _payment_plans() -> dict[str, Tally]:
    found = defaultdict[str, Tally](Tally)
    for plan in Arrangement.objects.filter(old_plan__isnull=False, kind__in=KINDS).iterator():
        found[plan.kind].count += 1
        found[plan.kind].amount += sum_of(amount for _, amount in plan.schedule)
    return dict(found)


def _opening_postings(balances: opening.OpeningBalances) -> list[OpeningPosting]:
    numbers = {(each.purpose, each.vat_rate): each.number for each in Account.objects.all()}
    amounts = {(Purpose.RECEIVABLES, ZERO): balances.receivables - balances.credits}
    amounts |= {key: -amount for key, amount in balances.amounts.items()}
    return [
        OpeningPosting(
            numbers.get((purpose, rate)), purpose, Decimal(f"{rate.normalize():f}"), rounded(amount)
        )
        for (purpose, rate), amount in amounts.items()
        if amount
    ]


def tables(found: TakenOver) -> list[ReportTable]:
    by_tariff = [
        [code, each.contracts, each.receivables, each.credits, each.securities, each.paid_installments]
        for code, each in found.by_tariff.items()
    ]
    by_kind = [
        *([OldKind(kind).label, each.count, each.amount] for kind, each in found.by_kind.items()),
        *(
            [f"Raten: {ArrangementKind(kind).label}", each.count, each.amount]
            for kind, each in found.payment_plans.items()
        ),
        ["Frühere Rechnungen, brutto", found.old_bills.count, found.old_bills.amount],
    ]
    return [
        summed(
            "Nach Tarif",
            [
                ("Tarif", "text"),
                ("Verträge", "number"),
                ("Forderungen", "euro"),
                ("Guthaben", "euro"),
                ("Sicherheiten", "euro"),
                ("Gezahlte Abschläge", "euro"),
            ],
            by_tariff,
            f"Dazu gehören {german.count(found.customers, 'Kunde', 'Kunden')}, {german.number(found.meters)} "
            "Zähler "
            f"und {german.count(found.mandates, 'Mandat', 'Mandate')}.",
        ),
        ReportTable("Nach Art", [("Art", "text"), ("Anzahl", "number"), ("Summe", "euro")], by_kind),
        _advances_table(),
        _opening_table(found),
        _files_table(),
    ]


def _advances_table() -> ReportTable:
    return summed(
        "Erhaltene Abschläge",
        [("Steuersatz", "text"), ("Netto", "euro"), ("Umsatzsteuer", "euro"), ("Brutto", "euro")],
        [[f"{german.number(rate)} %", net, vat, net + vat] for rate, net, vat in opening.balances().advances],
        "Diese Umsatzsteuer hat das Altsystem angemeldet. Die erste Rechnung jedes Vertrags zieht sie "
        "wieder ab.",
    )


def _opening_table(found: TakenOver) -> ReportTable:
    rows = [
        [
            f"{each.account or 'Konto fehlt:'} "
            f"{Purpose(each.purpose).label}{f' {german.number(each.vat_rate)} %' if each.vat_rate else ''}",
            max(each.amount, ZERO),
            max(-each.amount, ZERO),
        ]
        for each in found.opening_balances
    ]
    note = (
        "Der Buchungsstapel des ersten Monats enthält diese Buchungen. Die Buchhaltung bucht die Salden des "
        "Altsystems gegen dasselbe Übernahmekonto aus; danach steht es auf null. Offene Abschläge des "
        "laufenden "
        f"Zeitraums ({german.euro(found.open_installments)}) sind keine Forderung des Hauptbuchs."
    )
    return summed(
        "Eröffnungsbestände für das Hauptbuch",
        [("Konto", "text"), ("Soll", "euro"), ("Haben", "euro")],
        rows,
        note,
    )


def _files_table() -> ReportTable:
    loads = Load.objects.filter(taken_back_on=None).select_related("loaded_by").order_by("pk")
    return ReportTable(
        "Geladene Dateien",
        [("Datei", "text"), ("Ergebnis", "text"), ("Geladen von", "text"), ("SHA-256 beginnt mit", "text")],
        [
            [str(each), each.summary, str(each.loaded_by or "Kommandozeile"), each.sha256[:16]]
            for each in loads
        ],
    )
