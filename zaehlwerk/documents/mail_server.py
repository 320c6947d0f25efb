"""The only module that talks to the mail server."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from django.conf import settings
from django.core.cache import cache
from django.core.mail import EmailMessage, get_connection

logger = logging.getLogger(__name__)

_OUTAGE_KEY = "mail-server-outage"
_OUTAGE_SECONDS = 10 * 60
_LOCAL_BACKENDS = [
    f"django.core.mail.backends.{name}.EmailBackend" for name in ("filebased", "locmem", "console", "dummy")
]
_in_request = ContextVar("in_request", default=False)


class MailError(OSError):
    """The mail server did not take one mail. The message says why, in German."""


class OutageError(MailError):
    """The mail server takes no mail at all."""


def is_configured() -> bool:
    """Tells whether there is a mail server. Without EMAIL_URL, mail is written to files."""
    return settings.EMAIL_BACKEND not in _LOCAL_BACKENDS


@contextmanager
def during_request() -> Iterator[None]:
    """Bars the mail server meanwhile."""
    token = _in_request.set(True)
    try:
        yield
    finally:
        _in_request.reset(token)


def is_barred() -> bool:
    return _in_request.get()


def known_outage() -> str:
    """Returns why the server failed within the last minutes, in any process, or an empty text."""
    return str(cache.get(_OUTAGE_KEY, ""))


def forget_outage() -> None:
    cache.delete(_OUTAGE_KEY)


class MailServer:
    """Hands mails over, and refuses the rest at once when the server has failed.

    With `heed_known_outage`, a failure in another process counts too, so that a night of many chunks does
    not wait out a silent server in each of them.
    """

    def __init__(self, *, heed_known_outage: bool = False) -> None:
        self._outage = known_outage() if heed_known_outage else ""

    @contextmanager
    def connect(self) -> Iterator[Callable[[EmailMessage], None]]:
        """Gives a function that sends a mail. Both raise `MailError`."""
        if is_barred() and is_configured():
            raise RuntimeError("A request must not wait for the mail server. Queue the mail instead.")
        if self._outage:
            raise OutageError(self._outage)
        connection = get_connection()

        def send(message: EmailMessage) -> None:
            message.connection = connection
            try:
                message.send()
            except (OSError, ValueError) as error:
                if _is_timeout(error):
                    raise self._note_outage(error) from error
                raise MailError(f"Der Mailserver hat die E-Mail nicht angenommen ({error}).") from error

        try:
            try:
                connection.open()
            except OSError as error:
                raise self._note_outage(error) from error
            yield send
        finally:
            # A mail that the server has taken is sent, however the conversation ends.
            with suppress(OSError):
                connection.close()

    def _note_outage(self, error: Exception) -> OutageError:
        if _is_timeout(error):
            self._outage = "Der Mailserver antwortet nicht."
        else:
            self._outage = f"Der Mailserver ist nicht nutzbar ({error})."
        if not known_outage():
            logger.error("The mail server takes no mail", exc_info=error)
        cache.set(_OUTAGE_KEY, self._outage, _OUTAGE_SECONDS)
        return OutageError(self._outage)


def _is_timeout(error: Exception) -> bool:
    # smtplib reports a server that stays silent as SMTPServerDisconnected.
    return isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError)
