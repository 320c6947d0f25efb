"""python -m benchmarks.billing [CONTRACTS]: the billing step on the demo's mix of tariffs, PDFs aside."""

import sys
from dataclasses import replace
from datetime import date

from benchmarks.harness import timed
from zaehlwerk.billing.models import Bill
from zaehlwerk.core.period import DAY
from zaehlwerk.workflows.demo.files import load_rows
from zaehlwerk.workflows.demo.history import take_over
from zaehlwerk.workflows.demo.households import households
from zaehlwerk.workflows.nightly.waiting import run_night

COUNT = int(sys.argv[1]) if sys.argv[1:] else 5000
CUTOFF = date(2025, 12, 31)

portfolio = [replace(each, cutoff=CUTOFF) for each in households(COUNT, CUTOFF, 0)]
with timed("contracts loaded", COUNT):
    take_over(portfolio, CUTOFF, CUTOFF)
load_rows("readings", [row for each in portfolio for row in each.readings(CUTOFF)], CUTOFF)
with timed("bills", COUNT):
    run_night(CUTOFF + DAY, ["billing"])
assert Bill.objects.count() == COUNT
