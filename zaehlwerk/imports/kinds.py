from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import IO

from django.db import IntegrityError, transaction

from zaehlwerk.core.business_date import refuse_future_in_production
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import read_limited
from zaehlwerk.core.query_planner import refresh_statistics
from zaehlwerk.core.tables import sheets
from zaehlwerk.core.tables.resource import LoadResult, TableResource
from zaehlwerk.core.tables.source import Source, unpack
from zaehlwerk.imports import mscons, supplier
from zaehlwerk.imports.calorific_values import CalorificValueTable
from zaehlwerk.imports.contracts import ContractTable
from zaehlwerk.imports.payments import PaymentTable
from zaehlwerk.imports.readings import ReadingTable
from zaehlwerk.imports.takeover.old_bills import OldBillTable
from zaehlwerk.imports.takeover.open_items import OpenItemTable
from zaehlwerk.imports.takeover.payment_plans import PaymentPlanTable
from zaehlwerk.metering.mscons import reader as edifact
from zaehlwerk.payments.bank import intake as bank
from zaehlwerk.payments.bank import rejections
from zaehlwerk.payments.sepa.status_reports import is_status_report
from zaehlwerk.payments.statements import reader as statements
from zaehlwerk.takeovers.models import ColumnName
from zaehlwerk.workflows import arrears


@dataclass(frozen=True, slots=True)
class Kind:
    label: str
    permission: str
    max_bytes: int
    store: Callable[[bytes, date], LoadResult]
    table: type[TableResource] | None = None
    look_at: Callable[[bytes], LoadResult] | None = None
    """For files that can be shown without a database."""


def _table(label: str, permission: str, table: type[TableResource]) -> Kind:
    return Kind(label, permission, sheets.MAX_BYTES, lambda data, today: table(today).load(data), table)


def _load_from_bank(data: bytes, today: date) -> LoadResult:
    return (
        rejections.load_status_report(data, today) if is_status_report(data) else bank.load_bank(data, today)
    )


def _look_at_bank_file(data: bytes) -> LoadResult:
    return rejections.look_at(data) if is_status_report(data) else bank.look_at(data)


KINDS = {
    "supplier": Kind(
        "Versorger und Tarife", "core.change_supplier", supplier.MAX_BYTES, supplier.load_supplier
    ),
    "contracts": _table("Verträge", "contracts.add_contract", ContractTable),
    "open-items": _table("Offene Posten", "takeovers.add_olditem", OpenItemTable),
    "payment-plans": _table("Ratenpläne", "takeovers.add_oldplan", PaymentPlanTable),
    "old-bills": _table("Frühere Rechnungen", "takeovers.add_oldbill", OldBillTable),
    "readings": _table("Zählerstände", "metering.add_reading", ReadingTable),
    "calorific-values": _table("Brennwerte", "metering.add_calorificvalue", CalorificValueTable),
    "mscons": Kind(
        "Messwerte (MSCONS)",
        "metering.add_reading",
        edifact.MAX_BYTES,
        mscons.load_mscons,
        look_at=mscons.look_at,
    ),
    "payments": _table("Zahlungen", "ledger.add_entry", PaymentTable),
    "bank": Kind(
        "Kontoauszug",
        "payments.add_bankline",
        statements.MAX_BYTES,
        _load_from_bank,
        look_at=_look_at_bank_file,
    ),
}


def load(
    kind: str, file: IO[bytes], today: date, *, dry_run: bool = False, source: Source | None = None
) -> LoadResult:
    """Loads one file, whole or not at all.

    A dry run does all the work and takes it back, so it finds whatever the real one would.
    """
    refuse_future_in_production(today)
    data = read_limited(file, KINDS[kind].max_bytes)
    try:
        with transaction.atomic():
            report = _store(kind, data, today, replace(source or Source(), is_dry_run=dry_run))
            transaction.set_rollback(dry_run)
    except IntegrityError as error:
        raise Refusal(
            f"Die Datenbank hat die Datei abgelehnt ({error}). "
            "Hat jemand gleichzeitig dieselben Daten geändert? "
            "Es wurde nichts gespeichert; bitte erneut laden."
        ) from error
    if not dry_run:
        refresh_statistics()
        arrears.react(today)
    return report


def _store(kind: str, data: bytes, today: date, source: Source) -> LoadResult:
    if (table := KINDS[kind].table) is None:
        return KINDS[kind].store(data, today)
    if table is OldBillTable:
        data, packed = unpack(data)
        source = replace(source, attachments=packed or source.attachments)
    return table(today, replace(source, column_names=ColumnName.of(kind))).load(data)
