"""HTML to PDF/A."""

import atexit
import threading
from functools import cache
from pathlib import Path
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from django.template.loader import render_to_string

HERE = Path(__file__).resolve().parent
STYLESHEET = HERE / "letter.css"
FONTS = HERE / "fonts"

# Pango's font map serves one thread at a time.
_lock = threading.Lock()


class _Press:
    """The stylesheet and fonts, parsed once a process."""

    def __init__(self) -> None:
        # WeasyPrint takes most of a second to import and needs Pango, so only printing pays for it.
        try:
            import weasyprint  # noqa: PLC0415
            from weasyprint.text.fonts import FontConfiguration  # noqa: PLC0415
        except OSError as error:
            raise ImproperlyConfigured(
                "Für PDF-Dateien fehlt Pango. Unter Debian und Ubuntu: "
                "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
            ) from error
        self.html = weasyprint.HTML
        self.fonts = FontConfiguration()
        self.stylesheet = weasyprint.CSS(filename=STYLESHEET, font_config=self.fonts)
        # A letter carries its pictures within it and can fetch nothing.
        self.fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})

    def print(self, html: str) -> bytes:
        document = self.html(string=html, url_fetcher=self.fetcher)
        return bytes(
            document.write_pdf(stylesheets=[self.stylesheet], font_config=self.fonts, pdf_variant="pdf/a-3b")
        )


@cache
def _press() -> _Press:
    # WeasyPrint's font configuration must be freed while the interpreter is still whole.
    atexit.register(_press.cache_clear)
    return _Press()


def require_pango() -> None:
    _press()


def to_pdf(html: str) -> bytes:
    with _lock:
        return _press().print(html)


def render_pdf(template: str, context: dict[str, Any]) -> bytes:
    return to_pdf(render_to_string(template, context))
