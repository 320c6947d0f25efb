"""Wording that the refusals of all formats share."""

from collections.abc import Iterator
from contextlib import contextmanager

from zaehlwerk.core.errors import Refusal

_QUOTED_LENGTH = 60


@contextmanager
def located(place: str) -> Iterator[None]:
    """Puts the place in the file before the message of a refusal."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(f"{place}: {refusal}") from None


def truncated(evidence: str) -> Refusal:
    return Refusal(f"Die Datei ist unvollständig: {evidence}. Bitte erneut bei der Bank abrufen.")


def quoted(text: str) -> str:
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:_QUOTED_LENGTH])
    return f"„{shown}{'…' if len(text) > _QUOTED_LENGTH else ''}“"
