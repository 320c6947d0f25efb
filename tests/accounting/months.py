"""A month's VAT and its DATEV file, as a tax adviser reads them."""

import csv
from datetime import UTC, datetime
from decimal import Decimal

from tests.office import on
from zaehlwerk.accounting import closing
from zaehlwerk.accounting.journal import Journal
from zaehlwerk.accounting.models import Client
from zaehlwerk.core.period import months_from
from zaehlwerk.ledger.models import ClosedMonth

NOW = datetime(2030, 1, 1, tzinfo=UTC)


def journal(month):
    return Journal(months_from(on(f"{month}-01"), 1))


def vat(month):
    return {line.label: (str(line.net), str(line.vat)) for line in journal(month).vat_summary}


def owed(*months):
    return [str(sum((line.vat for line in journal(month).vat_summary), Decimal("0.00"))) for month in months]


def close_until(month):
    Client.objects.get_or_create(defaults={"adviser_number": 29098, "number": 55003})
    while closing.next_month() <= on(f"{month}-01"):
        closing.close_month(closing.next_month(), NOW)


def datev_rows(month):
    file = ClosedMonth.objects.get(month=on(f"{month}-01")).file
    return list(csv.DictReader(file.read().decode("cp1252").splitlines()[1:], delimiter=";"))
