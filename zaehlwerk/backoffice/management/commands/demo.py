import socket
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import call_command
from django.db.models import F
from django.utils import timezone
from django.utils.crypto import get_random_string

from zaehlwerk.backoffice.management.base import ProductCommand, number_within, progress_bar
from zaehlwerk.backoffice.management.server import Server
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.demo.history import DAYS, History
from zaehlwerk.documents.pdf import require_pango
from zaehlwerk.selfservice.models import Login
from zaehlwerk.workflows.selfservice import access
from zaehlwerk.workflows.selfservice.relief import BEFORE_THE_CUT

LOGIN = "demo"
MOST_CONTRACTS = 100_000


class Command(ProductCommand):
    help = "Füllt eine leere Datenbank mit einem erfundenen Versorger und startet den Webserver."
    serves_pages = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--contracts", type=number_within(1, MOST_CONTRACTS), default=30, metavar="N")
        parser.add_argument("--port", type=number_within(1, 65535), default=8000, metavar="N")
        parser.add_argument("--no-serve", action="store_true", help="nur die Daten anlegen")
        self.add_date(parser)

    def handle(self, *args: Any, contracts: int, port: int, no_serve: bool, **options: Any) -> None:
        if settings.PRODUCTION:
            raise Refusal("Im Betrieb gibt es keine Demo: Sie legt erfundene Daten und Zugänge an.")
        require_pango()
        if not no_serve:
            _listen(port).close()
        call_command("migrate", verbosity=0)
        password, today = settings.HOME / "demo_password", options["date"] or timezone.localdate()
        if not (Supplier.objects.exists() or User.objects.filter(username=LOGIN).exists()):
            self._fill(History(contracts, today), port)
            password.write_text(get_random_string(12))
            User.objects.create_superuser(LOGIN, "", password.read_text())
            for contract in _shown_in_portal():
                access.grant(contract.customer, contract.customer.email, password.read_text(), today)
        elif not password.exists():
            raise Refusal(
                "Die Datenbank enthält schon Daten, aber keine fertige Demo. Die Demo füllt nur eine leere: "
                "Bitte mit ZAEHLWERK_HOME einen neuen Ordner angeben."
            )
        self.stdout.write(
            f"Die Demo ist bereit. {Supplier.current()} und alle Personen sind erfunden.\n"
            f"  Startseite       http://127.0.0.1:{port}/\n"
            f"  Sachbearbeitung  http://127.0.0.1:{port}/admin/\n"
            f"  Benutzername     {LOGIN}\n"
            f"  Passwort         {password.read_text()}\n"
            f"  Kundenportal     http://127.0.0.1:{port}/portal/ (mit demselben Passwort)"
        )
        for label, login in zip(("Kunde", "Kunde in Verzug"), Login.objects.order_by("pk"), strict=False):
            self.stdout.write(f"  {label:<17}{login}")
        self.stdout.flush()
        if not no_serve:
            Server(_listen(port).detach()).run()

    def _fill(self, history: History, port: int) -> None:
        with progress_bar() as progress:
            for _ in progress.track(
                history.days(), total=DAYS + 1, description="Nachtläufe der Vorgeschichte"
            ):
                # So that the links in its letters lead here.
                Supplier.objects.filter(portal_url="").update(portal_url=f"http://127.0.0.1:{port}")


def _shown_in_portal() -> list[Contract]:
    """Returns a contract without arrears that has the latest bill, and one that is threatened with a cut."""
    running = Contract.objects.filter(supply_end=None).exclude(customer__email="")
    settled = running.filter(cases=None).order_by(F("billed_until").desc(nulls_last=True), "pk")
    threatened = running.filter(
        cases__stage__in=BEFORE_THE_CUT, cases__closed_on=None, tariff__supply=Supply.BASIC
    )
    return [*settled[:1], *threatened[:1]]


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise Refusal(
            f"Port {port} ist nicht frei ({error.strerror}). Bitte mit --port einen anderen wählen."
        ) from None
