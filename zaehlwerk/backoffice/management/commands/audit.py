from argparse import ArgumentParser
from typing import Any

from zaehlwerk.backoffice.management.base import ProductCommand, require_database
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.operations import audit


class Command(ProductCommand):
    help = "Prüft die Bücher und endet bei jedem Befund mit einem Fehler."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_date(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        require_database()
        if findings := audit.findings():
            raise Refusal(
                "\n".join(
                    [f"Die Prüfung ergab {german.count(len(findings), 'Befund', 'Befunde')}:", *findings]
                )
            )
        self.stdout.write(f"Ohne Befund geprüft: {', '.join(audit.CHECKS)}.")
