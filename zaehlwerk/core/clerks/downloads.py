from collections.abc import Iterable, Sequence
from io import BytesIO
from typing import Any

from django.http import FileResponse
from django.utils import timezone

from zaehlwerk.core.tables import workbook


def pdf_response(pdf: bytes, name: str) -> FileResponse:
    return FileResponse(BytesIO(pdf), filename=name, content_type="application/pdf")


def attachment(data: bytes, name: str, content_type: str) -> FileResponse:
    return FileResponse(BytesIO(data), as_attachment=True, filename=name, content_type=content_type)


def workbook_response(title: str, headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> FileResponse:
    title = title.replace(":", "")
    data = workbook.write_workbook(title, headers, rows)
    return attachment(data, f"{title} {timezone.localdate()}.xlsx", workbook.CONTENT_TYPE)
