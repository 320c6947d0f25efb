"""Keeps scans, photos and e-mails with a contract. Their content decides what they are, never their name."""

import re
from datetime import date
from hashlib import sha256
from typing import IO
from uuid import uuid4

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB, read_limited
from zaehlwerk.core.history import acting_user
from zaehlwerk.documents.models import FiledDocument

LARGEST_FILE = 20 * MB
LIMITS = f"PDF, JPEG, PNG, TIFF, WebP, HEIC oder eine E-Mail (EML, MSG), bis {LARGEST_FILE // MB} MB."
_BEGINNINGS = {
    "pdf": rb"%PDF-",
    "jpg": rb"\xff\xd8\xff",
    "png": rb"\x89PNG\r\n",
    "tif": rb"II\*\x00|MM\x00\*",
    "webp": rb"RIFF....WEBP",
    "heic": rb"....ftyp(?:heic|heix|mif1)",
    # Word's old files begin alike, but only Outlook's have a stream of this name.
    "msg": rb"\xd0\xcf\x11\xe0.*" + re.escape("__substg1.0_".encode("utf-16-le")),
    "eml": rb"(?:\xef\xbb\xbf)?(?:(?:[\w-]+:|From |[ \t])[^\n]*\n){0,999}?(?i:From):",
}


@transaction.atomic
def file_away(
    contract_id: int, upload: IO[bytes], title: str, received_on: date, today: date
) -> FiledDocument:
    contract, data = Contract.objects.locked(contract_id), read_limited(upload, LARGEST_FILE)
    suffix = next((name for name, start in _BEGINNINGS.items() if re.match(start, data, re.DOTALL)), None)
    if suffix is None:
        raise Refusal(f"Diese Art von Datei lässt sich nicht ablegen. Möglich sind: {LIMITS}")
    if received_on > today:
        raise Refusal("Der Eingang liegt in der Zukunft.")
    digest = sha256(data).hexdigest()
    if known := contract.filed.filter(sha256=digest).first():
        raise Refusal(f"Diese Datei ist hier schon abgelegt, als „{known}“.")
    name = default_storage.save(f"filed/{today:%Y/%m}/{uuid4().hex}.{suffix}", ContentFile(data))
    return FiledDocument.objects.create(
        contract=contract, date=received_on, title=title, file=name, sha256=digest, user=acting_user()
    )


@transaction.atomic
def remove(document: FiledDocument, reason: str, today: date) -> None:
    """Removes what was filed by mistake, as on another customer's account."""
    record(document.contract, today, f"Ein abgelegtes Dokument ist entfernt. Grund: {reason}")
    name = str(document.file)
    document.delete()
    transaction.on_commit(lambda: default_storage.delete(name))
