import time
from argparse import ArgumentParser
from typing import Any

from django.db import close_old_connections
from django.utils import timezone

from zaehlwerk.backoffice.management.base import ProductCommand, number_within, require_database
from zaehlwerk.core.errors import Refusal
from zaehlwerk.operations import mail_sender
from zaehlwerk.operations.nightly import alerts


class Command(ProductCommand):
    help = "Meldet per E-Mail, wenn der heutige Nachtlauf abgebrochen ist oder um 7 Uhr noch fehlt."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--every", type=number_within(1, 1440), metavar="MINUTEN", help="immer wieder prüfen"
        )

    def handle(self, *args: Any, every: int | None, **options: Any) -> None:
        require_database()
        while every:
            self._look()
            close_old_connections()
            time.sleep(60 * every)
        if trouble := self._look():
            raise Refusal(trouble)

    def _look(self) -> str:
        now = timezone.localtime()
        mail_sender.send_waiting(now.date())
        if trouble := alerts.trouble(now):
            alerts.alert(now.date(), trouble)
        return trouble
