"""python -m benchmarks.dunning [ACCOUNTS]: the dunning step with 5 % in arrears, PDFs aside."""

import sys
from dataclasses import replace
from datetime import date, timedelta

from django.db.models import Count, F

from benchmarks.harness import timed
from zaehlwerk.billing.installments import raise_installments
from zaehlwerk.core.bulk import BATCH
from zaehlwerk.core.grouping import batched
from zaehlwerk.demo.files import load_rows
from zaehlwerk.demo.history import take_over
from zaehlwerk.demo.households import households
from zaehlwerk.documents.models import Document
from zaehlwerk.dunning.models import Case
from zaehlwerk.ledger.models import Entry
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.operations.nightly.foreground import run_night

COUNT = int(sys.argv[1]) if sys.argv[1:] else 100_000
START, DAY = date(2026, 2, 1), date(2026, 2, 23)

portfolio = [replace(each, cutoff=date(2026, 12, 31)) for each in households(COUNT, START, 0)]
take_over(portfolio, START, START)
Mandate.objects.update(revoked_on=START)
run_night(date(2026, 2, 15), ["installments"])
late = {each.account for each in portfolio[::20]}
due = Entry.objects.values_list("contract__number", "total")
load_rows(
    "payments",
    [{"Vertragskonto": n, "Datum": DAY, "Betrag": total} for n, total in due if n not in late],
    DAY,
)
with timed("accounts, first Mahnung", COUNT):
    run_night(DAY, ["dunning"])
assert Case.objects.count() == Document.objects.count() == len(late)
with timed("accounts, the night after", COUNT):
    run_night(date(2026, 2, 24), ["dunning"])

for stage, day in (("threatened", date(2026, 4, 20)), ("announced", date(2026, 5, 11))):
    # Stands in for printing and posting. Only those in arrears get further Abschläge, as if the others paid.
    Document.objects.filter(sent_on=None).update(
        sha256="unprinted", sent_on=F("date"), received_on=day - timedelta(days=15)
    )
    for chunk in batched(Case.objects.values_list("contract", flat=True), BATCH):
        raise_installments(chunk, day)
    with timed(f"accounts, all in arrears {stage}", COUNT):
        run_night(day, ["dunning"])
    print(dict(Case.objects.values_list("stage").annotate(Count("pk"))))
