"""Configures a log that says what failed and where, but never with whose data."""

import logging
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any


class Impersonal(logging.Formatter):
    """Leaves out what may quote data: an exception's text, a request's address, and others' arguments."""

    def format(self, record: logging.LogRecord) -> str:
        route = getattr(getattr(record, "request", None), "resolver_match", None)
        if route:
            text = f"{getattr(record, 'status_code', '')} {route.view_name}"
        elif record.name.startswith("zaehlwerk"):
            text = record.getMessage()
        else:
            # Django's security loggers pass an exception's text as their message.
            text = "" if record.name.startswith("django.security") else str(record.msg)
        head = f"{self.formatTime(record)} {record.levelname} {record.name} {text}"
        return "\n".join([head, *_trace(record.exc_info[1] if record.exc_info else None)])


def _trace(error: BaseException | None) -> Iterator[str]:
    seen = []
    while error and error not in seen:
        seen.append(error)
        yield f"{type(error).__module__}.{type(error).__qualname__}"
        yield "".join(traceback.format_tb(error.__traceback__)).rstrip()
        error = error.__cause__ or error.__context__


def configuration(file: Path) -> dict[str, Any]:
    handler = {
        "class": "logging.handlers.WatchedFileHandler",
        "filename": file,
        "encoding": "utf-8",
        "delay": True,
    }
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"impersonal": {"()": Impersonal}},
        "handlers": {"file": {**handler, "formatter": "impersonal", "level": "ERROR"}},
        "root": {"handlers": ["file"]},
        "loggers": {
            # Django's own handlers would print or mail whole requests.
            "django": {"handlers": [], "level": "ERROR"},
            "celery.app.trace": {"handlers": ["file"], "propagate": False},
        },
    }
