"""Stores which keys were used, and with what result.

A result may quote personal data. It is encrypted with the form's key, which only the browser holds, so
neither the database nor a backup can tell who sent a form or what it said.
"""

import json
import secrets
import time
from base64 import urlsafe_b64encode
from dataclasses import asdict, dataclass, field
from datetime import timedelta

from cryptography.fernet import Fernet
from django.db import IntegrityError, transaction
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from zaehlwerk.core.models import UsedFormKey

FIELD = "form_key"
KEPT = timedelta(days=1)
LONGEST_WAIT_SECONDS = 20
_POLL_SECONDS = 0.1


def new_key() -> str:
    return secrets.token_urlsafe(24)


def sent_values(request: HttpRequest) -> list[tuple[str, str]]:
    tokens = (FIELD, "csrfmiddlewaretoken")
    return [(name, value) for name, values in request.POST.lists() if name not in tokens for value in values]


@dataclass(frozen=True)
class Notice:
    """A message of Django's messages framework."""

    level: int
    html: str


@dataclass(frozen=True)
class Result:
    fingerprint: str
    status: int
    location: str = ""
    page: str = ""
    notices: list[Notice] = field(default_factory=list)


class Submission:
    """One POST with a key. The key counts for one user and one address."""

    def __init__(self, request: HttpRequest) -> None:
        self._secret = json.dumps([request.POST[FIELD], request.user.pk, request.path])
        self._digest = self._derive("digest").hex()
        self._row = UsedFormKey.objects.filter(digest=self._digest)
        self._cipher = Fernet(urlsafe_b64encode(self._derive("cipher")))
        files = [(name, file.name, file.size) for name, same in request.FILES.lists() for file in same]
        content = json.dumps([request.GET.urlencode(), sorted(sent_values(request)), files])
        self.fingerprint = self._derive("fingerprint", content).hex()

    def _derive(self, purpose: str, content: str = "") -> bytes:
        return salted_hmac(f"form key {purpose}", self._secret + content, algorithm="sha256").digest()

    def claim(self) -> Result | None:
        """Takes the key and returns None, or returns the result of the request that took it first.

        The unique index decides between simultaneous requests. The claim is committed before the view runs,
        so no transaction stays open while a view renders a PDF or a repeat waits.
        Raises TimeoutError if the first request does not finish in time.
        """
        UsedFormKey.objects.filter(used_at__lt=timezone.now() - KEPT).delete()
        for _ in range(round(LONGEST_WAIT_SECONDS / _POLL_SECONDS)):
            stored = self._row.values_list("result", flat=True).first()
            if stored:
                return self._decrypt(stored)
            if stored is None and self._insert():
                return None
            time.sleep(_POLL_SECONDS)
        raise TimeoutError

    def _insert(self) -> bool:
        try:
            with transaction.atomic():
                UsedFormKey.objects.create(digest=self._digest)
        except IntegrityError:
            return False
        return True

    def finish(self, result: Result) -> None:
        self._row.update(result=self._cipher.encrypt(json.dumps(asdict(result)).encode()).decode())

    def release(self) -> None:
        self._row.delete()

    def _decrypt(self, stored: str) -> Result:
        values = json.loads(self._cipher.decrypt(stored))
        return Result(**values | {"notices": [Notice(**each) for each in values["notices"]]})
