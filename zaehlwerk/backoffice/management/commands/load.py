from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils import timezone

from zaehlwerk.backoffice.management.base import ProductCommand, require_database
from zaehlwerk.backoffice.management.files import open_file, reading
from zaehlwerk.core.files import read_limited
from zaehlwerk.imports.kinds import KINDS, load


class Command(ProductCommand):
    help = "Lädt eine Datei, ganz oder gar nicht. Dieselbe Datei noch einmal zu laden ändert nichts."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=KINDS, help="was die Datei enthält")
        parser.add_argument("file", type=Path, help="die Datei")
        self.add_date(parser)
        parser.add_argument(
            "--dry-run", action="store_true", help="nichts speichern, jeden Datensatz als JSON zeigen"
        )
        parser.add_argument(
            "--errors",
            type=Path,
            metavar="DATEI.xlsx",
            help="fehlerhafte Zeilen mit ihrem Grund dorthin schreiben",
        )

    def handle(self, *args: Any, kind: str, file: Path, dry_run: bool, **options: Any) -> None:
        look_at = KINDS[kind].look_at if dry_run else None
        if not look_at:
            require_database()
        with open_file(file) as opened, reading(file, options["errors"]) as source:
            if look_at:
                report = look_at(read_limited(opened, KINDS[kind].max_bytes))
            else:
                report = load(
                    kind, opened, options["date"] or timezone.localdate(), dry_run=dry_run, source=source
                )
        for note in report.notes:
            self.stderr.write(f"Hinweis: {note}", self.style.WARNING)
        if dry_run:
            for record in report.records:
                self.write_json(record)
        else:
            self.stdout.write(f"{KINDS[kind].label}: {report.summary()}.")
