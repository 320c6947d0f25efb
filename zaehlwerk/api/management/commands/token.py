from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.utils import timezone

from zaehlwerk.api.forms import TokenForm
from zaehlwerk.api.models import CALLS_PER_MINUTE, Scope, Token


class Command(BaseCommand):
    help = "Stellt Tokens für die Schnittstelle aus, listet und widerruft sie."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        jobs = parser.add_subparsers(dest="job", required=True)
        issue = jobs.add_parser("issue", help="ausstellen; das Token erscheint nur dieses eine Mal")
        issue.add_argument("name", help="das System, das es benutzt")
        issue.add_argument("scopes", nargs="+", metavar="scope", help=", ".join(Scope))
        issue.add_argument("--per-minute", default=CALLS_PER_MINUTE, metavar="N", help="Anfragen je Minute")
        issue.add_argument("--valid-until", metavar="JJJJ-MM-TT", help="letzter Tag (Vorgabe: unbefristet)")
        jobs.add_parser("list", help="alle Tokens mit ihrer Nummer zeigen")
        jobs.add_parser("revoke", help="widerrufen").add_argument("number", type=int, help="die Nummer")

    def handle(self, *args: Any, job: str, **options: Any) -> None:
        if Token._meta.db_table not in connection.introspection.table_names():
            raise CommandError("Die Datenbank ist nicht eingerichtet. Bitte zuerst: zaehlwerk migrate")
        match job:
            case "issue":
                self._issue(TokenForm(options))
            case "list":
                self._list()
            case "revoke":
                self._revoke(options["number"])

    def _issue(self, form: TokenForm) -> None:
        if not form.is_valid():
            raise CommandError(" ".join(f"{each.label}: {error}" for each in form for error in each.errors))
        self.stdout.write(form.issue())

    def _list(self) -> None:
        for token in Token.objects.order_by("pk"):
            state = token.lapse(timezone.localdate()) or "gültig"
            self.stdout.write(f"{token.pk}\t{token.hint}…\t{state}\t{token}\t{' '.join(token.scopes)}")

    def _revoke(self, number: int) -> None:
        tokens = Token.objects.filter(pk=number)
        if not tokens.exists():
            raise CommandError(f"Ein Token mit der Nummer {number} gibt es nicht.")
        tokens.revoke(timezone.now())
        self.stdout.write(f"Das Token „{tokens.get()}“ ist widerrufen.")
