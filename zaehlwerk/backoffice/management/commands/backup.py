from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from zaehlwerk.backoffice.management.base import ProductCommand, require_database
from zaehlwerk.operations.backups import back_up


class Command(ProductCommand):
    help = "Sichert Datenbank und Archiv in eine ZIP-Datei."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="DATEI")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        require_database()
        back_up(file)
        self.stdout.write(f"Gesichert in {file}.")
