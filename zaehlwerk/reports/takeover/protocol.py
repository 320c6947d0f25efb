"""Prints a reconciliation or a parallel run for the auditors."""

from collections.abc import Sequence
from datetime import datetime

from zaehlwerk.core.models import Supplier
from zaehlwerk.documents.letters import letterhead
from zaehlwerk.documents.pdf import render_pdf
from zaehlwerk.reports.tables import ReportTable, shown

# About thirty pages. The Excel table has all rows.
PRINTED_ROWS = 1000


def protocol_pdf(title: str, tables: Sequence[ReportTable], made_at: datetime, made_by: str) -> bytes:
    content = {
        "title": title,
        "supplier": letterhead(Supplier.current()),
        "made_at": made_at,
        "made_by": made_by,
        "tables": [shown(table, PRINTED_ROWS) for table in tables],
    }
    return render_pdf("reports/protocol.html", content)
