"""python -m benchmarks.bank [BOOKINGS]: `load bank` on a camt.053 of transfers for open Abschläge."""

import os
import sys
from datetime import date
from pathlib import Path

from benchmarks.harness import command, timed
from tests.payments.statements import samples
from zaehlwerk.core.models import Supplier
from zaehlwerk.demo.history import take_over
from zaehlwerk.demo.households import households
from zaehlwerk.ledger.models import Entry
from zaehlwerk.operations.nightly.foreground import run_night

COUNT = int(sys.argv[1]) if sys.argv[1:] else 50_000
DAY = date(2025, 10, 15)

portfolio = [each for each in households(2 * COUNT, DAY, 0) if each.usage.tariff != "strom-natur"][:COUNT]
take_over(portfolio, DAY, DAY)
run_night(DAY, ["installments"])
ibans = {each.account: each.iban for each in portfolio}
transfers = [
    samples.transfer(str(total), date=DAY, iban=ibans[number], purpose=f"Abschlag {number}")
    for number, total in Entry.objects.values_list("contract__number", "total")
]
path = Path(os.environ["ZAEHLWERK_HOME"]) / "statement.xml"
path.write_text(samples.camt(transfers, account=Supplier.current().iban))
with timed(f"bookings in {path.stat().st_size >> 20} MB", len(transfers)):
    command("load", "bank", path, "--date", DAY)
assert not Entry.objects.unsettled().exists()
