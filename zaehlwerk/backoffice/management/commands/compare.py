from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils import timezone

from zaehlwerk.backoffice.management.base import require_database
from zaehlwerk.backoffice.management.files import reading
from zaehlwerk.backoffice.management.proofs import ProofCommand
from zaehlwerk.reports.takeover import proofs
from zaehlwerk.workflows.models import ReportKind


class Command(ProofCommand):
    help = "Rechnet Rechnungen des Altsystems nach, speichert nichts und gibt jede Abweichung aus."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", type=Path, help="eine Tabelle mit Vertragskonto, Von, Bis, kWh und Brutto"
        )
        super().add_arguments(parser)

    def handle(self, *args: Any, file: Path, protocol: Path | None, **options: Any) -> None:
        require_database()
        with reading(file) as source:
            proof = proofs.compare(self.read(file), options["date"] or timezone.localdate(), source)
        self.finish(proof, ReportKind.COMPARE.label, protocol)
