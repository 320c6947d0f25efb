"""python -m benchmarks.pdf [BILLS]: a bill's PDF against WeasyPrint as it comes, and memory over many."""

import gc
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import date
from multiprocessing import get_context
from statistics import mean

import weasyprint
from weasyprint.text.fonts import FontConfiguration

import benchmarks.harness  # noqa: F401
from benchmarks.peak import peak_megabytes
from zaehlwerk.core.period import DAY
from zaehlwerk.demo.files import load_rows
from zaehlwerk.demo.history import take_over
from zaehlwerk.demo.households import households
from zaehlwerk.documents import pdf
from zaehlwerk.documents.archive import as_html
from zaehlwerk.documents.models import Document
from zaehlwerk.operations.nightly.foreground import run_night

COUNT = int(sys.argv[1]) if sys.argv[1:] else 2000
TODAY, CUTOFFS = date(2025, 12, 31), 180
# In turns with ours, because a shared machine's speed drifts.
COMPARE_EVERY = 17


def as_it_comes(html: str) -> bytes:
    fonts = FontConfiguration()
    style = weasyprint.CSS(filename=pdf.STYLESHEET, font_config=fonts)
    return weasyprint.HTML(string=html).write_pdf(
        stylesheets=[style], font_config=fonts, pdf_variant=pdf.VARIANT
    )


def seconds(render: Callable[[str], bytes], html: str) -> float:
    start = time.perf_counter()
    render(html)
    # Each pays for its own garbage.
    gc.collect(0)
    return time.perf_counter() - start


portfolio = [replace(each, cutoff=TODAY - each.index % CUTOFFS * DAY) for each in households(COUNT, TODAY, 0)]
take_over(portfolio, TODAY, TODAY)
load_rows("readings", [row for each in portfolio for row in each.readings(each.cutoff)], TODAY)
run_night(TODAY + DAY, ["billing"])
bills = list(
    Document.objects.filter(kind="invoice").order_by("contract__number").values_list("pk", flat=True)
)
assert len(bills) == COUNT

# In a process of its own, so that the memory here is ours alone.
other = ProcessPoolExecutor(1, get_context("fork"))
other.submit(as_it_comes, "<p>warm</p>").result()
ours, theirs = [], []
for done, pk in enumerate(bills, 1):
    html = as_html(Document.objects.get(pk=pk))
    ours.append(seconds(pdf.to_pdf, html))
    if done % COMPARE_EVERY == 1:
        theirs.append(other.submit(seconds, as_it_comes, html).result())
    if done in (10, 100) or done % 500 == 0:
        print(
            f"the first {done} bills: {mean(ours):.3f} s each; as it comes {mean(theirs):.3f} s; "
            f"{mean(ours) / mean(theirs):.0%}; peak {peak_megabytes()} MB"
        )
