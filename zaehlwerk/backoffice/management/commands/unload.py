from argparse import ArgumentParser
from collections.abc import Iterable, Iterator
from typing import Any

from django.utils import timezone

from zaehlwerk.backoffice.management.base import ProductCommand, number_within, progress_bar, require_database
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.takeovers.models import Load
from zaehlwerk.workflows.takeover import removal


class Command(ProductCommand):
    help = "Nimmt eine Datei der Übernahme oder einzelne Verträge zurück. Ohne Angabe listet es die Dateien."

    def add_arguments(self, parser: ArgumentParser) -> None:
        what = parser.add_mutually_exclusive_group()
        what.add_argument(
            "load", type=number_within(1, 10**9), nargs="?", metavar="NUMMER", help="die Datei, laut Liste"
        )
        what.add_argument("--contract", nargs="+", metavar="VERTRAGSKONTO", help="diese Verträge entfernen")
        self.add_date(parser)

    def handle(self, *args: Any, load: int | None, contract: list[str] | None, **options: Any) -> None:
        require_database()
        if contract:
            ids = dict(Contract.objects.filter(number__in=contract).values_list("number", "pk"))
            if unknown := set(contract) - ids.keys():
                raise Refusal(f"Dieses Vertragskonto gibt es nicht: {', '.join(sorted(unknown))}")
            removal.remove_contracts(list(ids.values()))
            self.stdout.write(f"Entfernt: {german.count(len(ids), 'Vertrag', 'Verträge')}.")
        elif load:
            if not Load.objects.filter(pk=load).exists():
                raise Refusal(
                    f"Eine Datei mit der Nummer {load} gibt es nicht. „zaehlwerk unload“ listet alle."
                )
            self.stdout.write(
                removal.take_back(load, options["date"] or timezone.localdate(), _with_progress)
            )
        else:
            for row in Load.objects.order_by("pk").values(
                "id", "kind", "name", "day", "summary", "taken_back_on"
            ):
                self.write_json(row)


def _with_progress(ids: Iterable[int]) -> Iterator[list[int]]:
    with progress_bar() as progress:
        yield from progress.track(list(removal.in_batches(ids)), description="Rücknahme")
