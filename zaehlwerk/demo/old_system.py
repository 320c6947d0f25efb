"""What the invented Stadtwerk brings from its earlier system besides the contracts."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from io import BytesIO
from typing import Any

from django.utils.html import format_html

from zaehlwerk.core import german
from zaehlwerk.core.period import add_months, year_ending
from zaehlwerk.core.tables.source import Source
from zaehlwerk.demo.files import as_csv, load_rows
from zaehlwerk.demo.households import Household
from zaehlwerk.documents import pdf
from zaehlwerk.imports.kinds import load

# By their index: one pays off an old bill in rates, one has a credit, and one has given a security.
PAYS_RATES, HAS_CREDIT, GAVE_SECURITY = 27, 9, 14
RATE, RATES = 45, 8
# So many of the first households get their last bill as a PDF.
WITH_PDF = 3


def load_accounts(portfolio: Sequence[Household], day: date) -> None:
    accounts = {each.index: each.account for each in portfolio}
    items = {
        PAYS_RATES: {"Beleg": "A-88213", "Art": "Rechnung", "Betrag": RATE * RATES, "Text": "Jahresrechnung"},
        HAS_CREDIT: {"Beleg": "A-88377", "Art": "Guthaben", "Betrag": 38},
        GAVE_SECURITY: {"Beleg": "A-51020", "Art": "Sicherheit", "Betrag": 180},
    }
    due = day - timedelta(days=60)
    load_rows(
        "open-items",
        [{"Vertragskonto": accounts[n], "Fällig": due, **row} for n, row in items.items() if n in accounts],
        day,
    )
    if PAYS_RATES in accounts:
        rate = {"Vertragskonto": accounts[PAYS_RATES], "Art": "Ratenplan", "Betrag": RATE}
        load_rows(
            "payment-plans",
            [rate | {"Fällig": add_months(day.replace(day=1), n + 1)} for n in range(RATES)],
            day,
        )
    bills = {f"{each.account}.pdf": _last_bill(each) for each in portfolio}
    rows = [bill | {"Datei": name if n < WITH_PDF else ""} for n, (name, bill) in enumerate(bills.items())]
    source = Source(name="old-bills.csv", attachments=lambda name: _as_pdf(bills[name]))
    load("old-bills", BytesIO(as_csv(rows).encode()), day, source=source)


def _last_bill(household: Household) -> dict[str, Any]:
    period = year_ending(household.billed_until)
    return {
        "Vertragskonto": household.account,
        "Nummer": f"A-{70_000 + household.index}",
        "Von": period.start,
        "Bis": period.end,
        "kWh": household.expected_kwh,
        "Brutto": household.expected_kwh * household.usage.cents_per_kwh // 100,
    }


def _as_pdf(bill: dict[str, Any]) -> bytes:
    page = format_html(
        '<html lang="de"><title>{0}</title><h1 style="margin-top: 30mm">Rechnung {0}</h1>'
        "<p>{1} bis {2}: {3} kWh, {4}.</p><p>Diese Rechnung und das System, aus dem sie stammt, sind "
        "erfunden.</p>",
        bill["Nummer"],
        german.day(bill["Von"]),
        german.day(bill["Bis"]),
        german.number(bill["kWh"]),
        german.euro(Decimal(bill["Brutto"])),
    )
    return pdf.to_pdf(page)
