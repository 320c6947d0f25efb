"""python -m benchmarks.pdf [DOCUMENTS]: a bill's PDF against WeasyPrint as it comes, and memory over many."""

import gc
import sys
import time
from dataclasses import replace
from datetime import date
from itertools import cycle, islice
from pathlib import Path
from unittest.mock import patch

import weasyprint
from weasyprint.text.fonts import FontConfiguration

from benchmarks.harness import timed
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
CUTOFF, DIFFERENT, SAMPLE = date(2025, 12, 31), 240, 40
WHOLE_FONTS = Path("/usr/share/fonts/opentype/inter")


def unshared(html: str, css: str) -> bytes:
    """With nothing kept from one document to the next."""
    fonts = FontConfiguration()
    style = weasyprint.CSS(string=css, base_url=pdf.STYLESHEET.as_uri(), font_config=fonts)
    return weasyprint.HTML(string=html).write_pdf(
        stylesheets=[style], font_config=fonts, pdf_variant=pdf.VARIANT
    )


def with_our_fonts(html: str) -> bytes:
    return unshared(html, pdf.STYLESHEET.read_text())


def with_whole_fonts(html: str) -> bytes:
    return unshared(html, pdf.STYLESHEET.read_text().replace("url(fonts/", f"url({WHOLE_FONTS.as_uri()}/"))


def as_it_comes(html: str) -> bytes:
    """With Pango alone, which does not bring HarfBuzz's subsetter: fontTools then cuts the fonts down."""
    with patch("weasyprint.pdf.fonts.harfbuzz_subset", None):
        return with_whole_fonts(html)


assert WHOLE_FONTS.is_dir(), "Please run: sudo apt-get install fonts-inter"
portfolio = [replace(each, cutoff=CUTOFF) for each in households(DIFFERENT, CUTOFF, 0)]
take_over(portfolio, CUTOFF, CUTOFF)
load_rows("readings", [row for each in portfolio for row in each.readings(CUTOFF)], CUTOFF)
run_night(CUTOFF + DAY, ["billing"])
bills = [as_html(each) for each in Document.objects.order_by("contract__number")]

for quarter in range(4):
    with timed(f"bills, quarter {quarter + 1}", COUNT // 4):
        for html in islice(cycle(bills), COUNT // 4):
            pdf.to_pdf(html)
    print(f"peak so far: {peak_megabytes()} MB")

# In turns, because a shared machine's speed drifts. Each pays for its own garbage.
seconds = dict.fromkeys((pdf.to_pdf, with_our_fonts, with_whole_fonts, as_it_comes), 0.0)
for html in bills[:SAMPLE]:
    for press in seconds:
        start = time.perf_counter()
        press(html)
        gc.collect(1)
        seconds[press] += (time.perf_counter() - start) / SAMPLE
for press, each in seconds.items():
    print(f"{press.__name__}: {each:.2f} s a bill; ours takes {seconds[pdf.to_pdf] / each:.0%} of that")
