from argparse import ArgumentParser
from typing import Any

from zaehlwerk.backoffice.management.base import ProductCommand, require_database
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Refusal
from zaehlwerk.reports.accounts import accounts


class Command(ProductCommand):
    help = "Gibt die genannten Vertragskonten aus, oder alle: ein JSON-Objekt je Zeile."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("numbers", nargs="*", metavar="VERTRAGSKONTO")
        self.add_date(parser)

    def handle(self, *args: Any, numbers: list[str], **options: Any) -> None:
        require_database()
        contracts = Contract.objects.all()
        if numbers:
            contracts = contracts.filter(number__in=numbers)
            if unknown := set(numbers) - set(contracts.values_list("number", flat=True)):
                raise Refusal(f"Dieses Vertragskonto gibt es nicht: {', '.join(sorted(unknown))}")
        for account in accounts(contracts, options["date"]):
            self.write_json(account)
