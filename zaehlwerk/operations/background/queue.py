"""Starts a task outside the request that asked for it."""

import logging
from threading import Thread
from typing import Any

from django.conf import settings
from django.db import connections, transaction

logger = logging.getLogger(__name__)


def start(task: Any, *ids: int) -> None:
    """Queues a Celery task on commit. The embedded set-up has no workers, so a thread does it there."""
    if settings.CELERY_TASK_ALWAYS_EAGER:
        transaction.on_commit(Thread(target=_work, args=(task, ids), daemon=True).start)
    else:
        task.delay_on_commit(*ids)


def _work(task: Any, ids: tuple[int, ...]) -> None:
    try:
        task(*ids)
    except Exception:
        logger.exception("The task %s failed", task.name)
    finally:
        connections.close_all()
