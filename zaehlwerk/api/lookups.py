"""Finding one row, or a page of them."""

from typing import Any, Generic, TypeVar

from django.core.signing import BadSignature, Signer
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from ninja import Schema
from pydantic import BaseModel, Field

from zaehlwerk.api.errors import ApiError, Code, invalid
from zaehlwerk.api.values import Text

PAGE_SIZE = 50
LARGEST_PAGE = 200

Item = TypeVar("Item")
Row = TypeVar("Row", bound=Model)


class Page(Schema, Generic[Item]):
    items: list[Item]
    next_cursor: str | None


class Paging(BaseModel):
    limit: int = Field(PAGE_SIZE, ge=1, le=LARGEST_PAGE)
    cursor: Text | None = Field(None, max_length=100, description="`next_cursor` of the page before.")


def refuse_unknown(request: HttpRequest, query: BaseModel) -> None:
    """Refuses unknown query parameters. A misspelt filter would otherwise answer with everybody's data."""
    if unknown := [name for name in request.GET if name not in type(query).model_fields]:
        raise invalid((name, "Diesen Parameter gibt es nicht.") for name in unknown)


def page(request: HttpRequest, rows: QuerySet[Any], query: Paging, **filters: Any) -> dict[str, Any]:
    """Goes by primary key, so new rows shift nothing and the last page is as quick as the first."""
    refuse_unknown(request, query)
    signer = Signer(salt=f"cursor of {request.path}")
    try:
        after = int(signer.unsign(query.cursor)) if query.cursor else 0
    except BadSignature:
        raise invalid([("cursor", "Dieser Cursor stammt nicht aus dieser Liste.")]) from None
    given = {lookup: value for lookup, value in filters.items() if value is not None}
    found = list(rows.filter(pk__gt=after, **given).order_by("pk")[: query.limit + 1])
    items = found[: query.limit]
    return {"items": items, "next_cursor": signer.sign(items[-1].pk) if found[query.limit :] else None}


def one(rows: QuerySet[Row], **lookup: Any) -> Row:
    """Returns the row that the address names, or answers 404."""
    if row := rows.filter(**lookup).first():
        return row
    raise ApiError(Code.NOT_FOUND, _missing(rows, lookup))


def named(field: str, rows: QuerySet[Row], **lookup: Any) -> Row:
    """Returns the row that a field of the body names, or reports that field as invalid."""
    if row := rows.filter(**lookup).first():
        return row
    raise invalid([(field, _missing(rows, lookup))])


def _missing(rows: QuerySet[Any], lookup: dict[str, Any]) -> str:
    [value] = lookup.values()
    return f"{rows.model._meta.verbose_name} „{value}“ gibt es nicht."
