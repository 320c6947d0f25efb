from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from zaehlwerk.backoffice.management.base import ProductCommand
from zaehlwerk.operations.backups import restore


class Command(ProductCommand):
    help = "Füllt eine leere Installation aus einer Sicherung, auch von SQLite nach PostgreSQL."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="DATEI")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        restore(file)
        self.stdout.write("Wiederhergestellt. „zaehlwerk audit“ prüft die Bücher und das Archiv.")
