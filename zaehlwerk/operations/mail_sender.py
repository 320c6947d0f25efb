"""Sends what cannot wait for the night: urgent letters and short e-mails.

A request only stores them. A thread of its own process then sends them, also where there are workers,
because a task would stand in line behind the chunks of a nightly run.
"""

import logging
import time
from collections.abc import Callable
from datetime import date
from threading import Event, Lock, Thread

from celery import shared_task
from django.db import connection, connections, transaction
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from zaehlwerk.documents import mail_queue, mail_server, outbox

logger = logging.getLogger(__name__)

RETRY_SECONDS = 20
# After this many, urgent letters have their turn again.
MAILS_AT_ONCE = 25

_woken = Event()
_sending = Lock()


def send_waiting(today: date) -> None:
    """Tries each urgent letter and mail once, and waits for the server. Not for use in a request."""
    server = mail_server.MailServer()
    while True:
        outbox.send_urgent(today, server)
        mails = list(mail_queue.due().filter(is_urgent=True)[:MAILS_AT_ONCE])
        if mail_queue.send(mails, server) < MAILS_AT_ONCE:
            return


@shared_task(name="mail.send_waiting")
def send_leftovers() -> None:
    """Sends what a process left behind when it ended. Beat calls this every minute."""
    send_waiting(timezone.localdate())


def wake() -> None:
    """Starts sending the waiting mail, and returns without waiting for a mail server."""
    if not mail_server.is_configured():
        _try_to_send()
    elif connection.in_atomic_block:
        transaction.on_commit(_start_thread)
    else:
        _start_thread()


def send_mail_after_requests(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Returns middleware that wakes the sender after each POST, and now and then for leftovers."""
    next_look = 0.0

    def middleware(request: HttpRequest) -> HttpResponse:
        nonlocal next_look
        with mail_server.during_request():
            response = get_response(request)
        if request.method == "POST":
            wake()
        elif mail_server.is_configured() and time.monotonic() >= next_look:
            next_look = time.monotonic() + RETRY_SECONDS
            wake()
        return response

    return middleware


def _start_thread() -> None:
    _woken.set()
    if _sending.acquire(blocking=False):
        Thread(target=_send_until_done, name="mail-sender", daemon=True).start()


def _send_until_done() -> None:
    try:
        while True:
            _woken.clear()
            is_done = _try_to_send()
            connections.close_all()
            if is_done:
                break
            _woken.wait(RETRY_SECONDS)
    finally:
        _sending.release()
    # A request that came during the last round found the lock taken.
    if _woken.is_set():
        _start_thread()


def _try_to_send() -> bool:
    """Returns whether another round would be of no use."""
    today = timezone.localdate()
    try:
        send_waiting(today)
        return not (outbox.urgent(today).exists() or mail_queue.due().filter(is_urgent=True).exists())
    except Exception:
        logger.exception("The waiting mail could not be sent")
        return True
