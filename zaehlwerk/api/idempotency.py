"""A POST is carried out once, however often it arrives."""

from collections.abc import Callable
from hashlib import sha256
from typing import Any

from django.db import transaction
from django.http import HttpResponse
from ninja import Header, Schema, Status

from zaehlwerk.api.access import Call
from zaehlwerk.api.errors import ApiError, Code
from zaehlwerk.api.models import LONGEST_KEY, Submission
from zaehlwerk.api.values import Input

KEY_HEADER: Any = Header(
    alias="Idempotency-Key",
    min_length=1,
    max_length=LONGEST_KEY,
    pattern=r"^[!-~]*$",
    description="Names this one request, for instance with a UUID. A retry sends the same key.",
)


@transaction.atomic
def once(request: Call, response: HttpResponse, key: str, body: Input, store: Callable[[], Schema]) -> Any:
    """Carries out a POST unless its key was used before, and returns the first result.

    The key is taken in the transaction that does the work. A second request waits at the unique index until
    that has ended, and a failure leaves the key free.
    """
    fingerprint = sha256(f"{request.path} {body.model_dump_json(exclude_defaults=True)}".encode()).hexdigest()
    submission, is_new = Submission.objects.get_or_create(
        token=request.auth, key=key, defaults={"fingerprint": fingerprint}
    )
    if is_new:
        submission.answer = store().model_dump(mode="json")
        submission.save(update_fields=["answer"])
    elif submission.fingerprint == fingerprint:
        response["Idempotent-Replayed"] = "true"
    else:
        raise ApiError(
            Code.KEY_REUSED,
            "Dieser Idempotency-Key gehört schon zu einer anderen Anfrage. Bitte einen neuen verwenden.",
        )
    return Status(201, submission.answer)
