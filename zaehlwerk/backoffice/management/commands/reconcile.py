from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.utils import timezone

from zaehlwerk.backoffice.management.base import require_database
from zaehlwerk.backoffice.management.files import reading
from zaehlwerk.backoffice.management.proofs import ProofCommand
from zaehlwerk.core.tables.source import Source
from zaehlwerk.reports.takeover import proofs, sums
from zaehlwerk.workflows.models import ReportKind


class Command(ProofCommand):
    help = "Gibt aus, was übernommen wurde, und mit einer Saldenliste jedes Konto, das abweicht."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, nargs="?", help="eine Tabelle mit Vertragskonto und Saldo")
        super().add_arguments(parser)

    def handle(self, *args: Any, file: Path | None, protocol: Path | None, **options: Any) -> None:
        require_database()
        today, taken_over = options["date"] or timezone.localdate(), sums.taken_over()
        if file:
            with reading(file) as source:
                proof = proofs.reconcile(taken_over, self.read(file), today, source)
        else:
            proof = proofs.reconcile(taken_over, None, today, Source())
            # Without a table, the output is one object.
            notes = [
                f"Konto {each.contract} weicht von der Spalte „Saldo“ ab. {each.cause}."
                for each in proof.differences
            ]
            proof = replace(proof, differences=(), notes=notes)
        self.write_json(taken_over)
        self.finish(proof, ReportKind.RECONCILE.label, protocol)
