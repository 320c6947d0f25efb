"""Gives a customer their data, to read and to take along (Art. 15 and 20 GDPR)."""

from datetime import date, datetime
from typing import Any

import msgspec
from django.db import models
from django.db.models.fields.files import FieldFile
from django.utils import timezone

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.models import Supplier
from zaehlwerk.customers.models import Customer
from zaehlwerk.documents.models import Document
from zaehlwerk.workflows.letter_contents import Disclosure
from zaehlwerk.workflows.privacy.holdings import holdings

_NAMED_RELATIONS = ("contract", "tariff", "register", "login", "person")


def _fields(model: type[models.Model]) -> list[Any]:
    return [
        field
        for field in model._meta.concrete_fields
        # A letter's file is the customer's already; a photo came from them.
        if not (field.primary_key or isinstance(field, models.JSONField) or field.name == "file")
        and (
            field.name in _NAMED_RELATIONS if field.is_relation else field.editable and field.name != "sha256"
        )
    ]


def _value(row: models.Model, field: Any) -> Any:
    value = getattr(row, field.name)
    if isinstance(value, FieldFile):
        return _content(value) if value else None
    return str(value) if isinstance(value, models.Model) else getattr(value, "amount", value)


def _content(file: FieldFile) -> bytes:
    """Reads a stored file, which JSON then holds in Base64."""
    with file.open() as opened:
        return bytes(opened.read())


def _shown(value: Any, field: Any) -> str:
    if isinstance(value, bytes):
        return "gespeichert; enthalten in der Auskunft als Datei"
    if isinstance(value, datetime):
        return f"{timezone.localtime(value):%d.%m.%Y %H:%M} Uhr"
    if field.choices:
        return str(dict(field.flatchoices).get(value, value))
    return german.shown(value)


def as_json(customer: Customer) -> bytes:
    data = {
        str(rows.model._meta.model_name): [
            {field.name: _value(row, field) for field in _fields(rows.model)} for row in rows
        ]
        for rows in holdings(customer)
    }
    return msgspec.json.format(msgspec.json.encode(data))


def sections(customer: Customer) -> list[dict[str, Any]]:
    """Returns all that is stored about a person as titled lists of labels and values."""
    return [
        {
            "title": str(rows.model._meta.verbose_name_plural),
            "rows": [
                [
                    {"label": str(field.verbose_name), "value": _shown(value, field)}
                    for field in _fields(rows.model)
                    if (value := _value(row, field)) not in (None, "", False)
                ]
                for row in rows
            ],
        }
        for rows in holdings(customer)
        if rows
    ]


def as_letter(contract: Contract, today: date) -> Document:
    """Returns the disclosure as an unsaved letter."""
    supplier = Supplier.current()
    content = Disclosure(sections=sections(contract.customer), years=supplier.retention_years)
    record(contract, today, "Auskunft nach Art. 15 DSGVO erstellt.")
    return content.write("Ihre gespeicherten Daten", contract, supplier, today)
