"""What the commands `reconcile` and `compare` have in common."""

from argparse import ArgumentParser
from pathlib import Path

from django.utils import timezone

from zaehlwerk.backoffice.management.base import ProductCommand
from zaehlwerk.backoffice.management.files import open_file, write_file
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import read_limited
from zaehlwerk.core.tables.sheets import MAX_BYTES
from zaehlwerk.reports.takeover.proofs import Proof
from zaehlwerk.reports.takeover.protocol import protocol_pdf


class ProofCommand(ProductCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_date(parser)
        parser.add_argument(
            "--protocol", type=Path, metavar="DATEI.pdf", help="das Protokoll dorthin schreiben"
        )

    @staticmethod
    def read(file: Path) -> bytes:
        with open_file(file) as opened:
            return read_limited(opened, MAX_BYTES)

    def finish(self, proof: Proof, title: str, protocol: Path | None) -> None:
        """Prints the differences, and fails if there is one."""
        for note in proof.notes:
            self.stderr.write(f"Hinweis: {note}", self.style.WARNING)
        for difference in proof.differences:
            self.write_json(difference)
        if protocol:
            write_file(protocol, protocol_pdf(title, proof.tables, timezone.localtime(), "der Kommandozeile"))
        if proof.differences:
            raise Refusal(f"Es gibt {german.count(len(proof.differences), 'Abweichung', 'Abweichungen')}.")
