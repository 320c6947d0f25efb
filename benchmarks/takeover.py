"""python -m benchmarks.takeover CONTRACTS: loads that many with two open items each, and reconciles them."""

import argparse
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from django.conf import settings

from benchmarks.harness import command, timed
from zaehlwerk.demo.files import as_csv
from zaehlwerk.demo.history import set_up
from zaehlwerk.demo.households import Household, households
from zaehlwerk.takeovers.models import Load

SWITCH = date(2026, 1, 1)
BILL, FEE, CREDIT = 240, 5, 60


def items_of(household: Household) -> list[dict[str, Any]]:
    """A bill, which for every tenth account was dunned and cost a fee. The others have a credit too."""
    account = {"Vertragskonto": household.account, "Fällig": SWITCH - timedelta(days=40)}
    bill = account | {"Beleg": f"R{household.index:07}", "Art": "Rechnung", "Betrag": BILL}
    if household.index % 10:
        return [bill, account | {"Beleg": f"G{household.index:07}", "Art": "Guthaben", "Betrag": CREDIT}]
    fee = account | {"Beleg": f"M{household.index:07}", "Art": "Kosten", "Betrag": FEE}
    return [bill | {"Gemahnt am": SWITCH - timedelta(days=20)}, fee]


def main(count: int) -> None:
    portfolio = households(count, SWITCH, 0)
    set_up(SWITCH, SWITCH)
    tables = {
        "contracts": [each.row(SWITCH) for each in portfolio],
        "open-items": [row for each in portfolio for row in items_of(each)],
        "balances": [
            {"Vertragskonto": each.account, "Saldo": BILL - CREDIT if each.index % 10 else BILL + FEE}
            for each in portfolio
        ],
    }
    files = {name: Path(settings.HOME) / f"{name}.csv" for name in tables}
    for name, rows in tables.items():
        files[name].write_text(as_csv(rows))
    with timed("contracts loaded and reconciled", count):
        for kind in ("contracts", "open-items"):
            with timed(f"{kind} loaded", len(tables[kind])):
                command("load", kind, files[kind], "--date", SWITCH)
        with timed("accounts reconciled", count):
            command("reconcile", files["balances"])
    with timed("contracts taken back", count):
        command("unload", Load.objects.get(kind="contracts").pk)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("contracts", type=int)
    main(parser.parse_args().contracts)
