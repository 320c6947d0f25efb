"""python -m benchmarks.pdf [DOCUMENTS]: a bill's PDF against WeasyPrint as it comes, and memory over many."""

import gc
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from itertools import cycle, islice

import weasyprint
from weasyprint.text.fonts import FontConfiguration

from benchmarks.harness import show
from benchmarks.peak import peak_megabytes
from zaehlwerk.core.period import DAY
from zaehlwerk.documents import pdf
from zaehlwerk.documents.archive import as_html
from zaehlwerk.documents.models import Document
from zaehlwerk.workflows.demo.files import load_rows
from zaehlwerk.workflows.demo.history import take_over
from zaehlwerk.workflows.demo.households import households
from zaehlwerk.workflows.nightly.waiting import run_night

COUNT = int(sys.argv[1]) if sys.argv[1:] else 2000
CUTOFF, DIFFERENT, SAMPLE = date(2025, 12, 31), 240, 24


def as_it_comes(html: str) -> bytes:
    """The same HTML, stylesheet and font files, with nothing kept from one document to the next."""
    fonts = FontConfiguration()
    style = weasyprint.CSS(filename=pdf.STYLESHEET, font_config=fonts)
    return weasyprint.HTML(string=html).write_pdf(
        stylesheets=[style], font_config=fonts, pdf_variant=pdf.VARIANT
    )


def seconds_each(what: str, press: Callable[[str], bytes], count: int) -> float:
    start = time.perf_counter()
    for html in islice(cycle(bills), count):
        press(html)
    seconds = time.perf_counter() - start
    show(f"{what}, {seconds / count:.3f} s each, peak {peak_megabytes()} MB", count, seconds)
    return seconds / count


portfolio = [replace(each, cutoff=CUTOFF) for each in households(DIFFERENT, CUTOFF, 0)]
take_over(portfolio, CUTOFF, CUTOFF)
load_rows("readings", [row for each in portfolio for row in each.readings(CUTOFF)], CUTOFF)
run_night(CUTOFF + DAY, ["billing"])
bills = [as_html(each) for each in Document.objects.order_by("contract__number")]

ours = [seconds_each("bills", pdf.to_pdf, COUNT // 4) for _ in range(4)]
gc.set_threshold(700)
plain = seconds_each("as it comes", as_it_comes, SAMPLE)
print(f"a bill takes {sum(ours) / 4 / plain:.0%} of that time")
