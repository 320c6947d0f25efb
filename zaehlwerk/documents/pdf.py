"""Converts HTML to PDF/A."""

import atexit
import multiprocessing
import re
import threading
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.template.loader import render_to_string

from zaehlwerk.core.branding import palette
from zaehlwerk.core.memory import garbage_collected_afterwards
from zaehlwerk.documents.section_cache import SectionCache

HERE = Path(__file__).resolve().parent
STYLESHEET = HERE / "letter.css"
VARIANT = "pdf/a-3b"
# Fewer letters are done before further processes have started.
WORTH_SHARING = 2
# As the stylesheet has them. A letter names its supplier's colour in its head.
STRONG, TINT = "#0b5563", "#e8f3f4"
_COLOUR = re.compile(r'<meta name="theme-color" content="(#[0-9a-fA-F]{6})">')

# Pango's font map serves one thread at a time.
_lock = threading.Lock()


class _Renderer:
    """The stylesheet and fonts, parsed once for each process and house colour."""

    def __init__(self, colour: str) -> None:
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
        self.stylesheet = weasyprint.CSS(
            string=_style_in(colour), base_url=STYLESHEET.as_uri(), font_config=self.fonts
        )
        # A letter carries its pictures within it and can fetch nothing.
        self.fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
        self.sections = SectionCache(self.lay_out)

    def lay_out(self, html: str, pictures: dict[str, Any] | None = None) -> Any:
        source = self.html(string=html, url_fetcher=self.fetcher)
        return source.render(
            stylesheets=[self.stylesheet], font_config=self.fonts, pdf_variant=VARIANT, cache=pictures
        )

    def print(self, html: str) -> bytes:
        html, pictures = self.sections.swap_in(html) if settings.PDF_SECTION_CACHE else (html, {})
        document = self.lay_out(html, pictures)
        return bytes(document.write_pdf(pdf_variant=VARIANT))


def _style_in(colour: str) -> str:
    style, shades = STYLESHEET.read_text(encoding="utf-8"), palette(colour)
    return (
        style if colour == STRONG else style.replace(STRONG, shades["strong"]).replace(TINT, shades["tint"])
    )


@cache
def _renderer(colour: str) -> _Renderer:
    # WeasyPrint's font configuration must be freed while the interpreter is still whole.
    atexit.register(_renderer.cache_clear)
    return _Renderer(colour)


def require_pango() -> None:
    _renderer(STRONG)


@garbage_collected_afterwards()
def to_pdf(html: str) -> bytes:
    named = _COLOUR.search(html)
    with _lock:
        return _renderer(named[1].lower() if named else STRONG).print(html)


@cache
def _pool() -> ProcessPoolExecutor:
    # A fork would inherit the locks of a web server's other threads.
    return ProcessPoolExecutor(settings.PDF_PROCESSES, multiprocessing.get_context("spawn"))


def to_pdfs(pages: Sequence[str]) -> list[bytes]:
    if settings.PDF_PROCESSES == 1 or len(pages) < WORTH_SHARING:
        return [to_pdf(html) for html in pages]
    try:
        return list(_pool().map(to_pdf, pages))
    except BrokenExecutor:
        _pool.cache_clear()
        raise


def render_pdf(template: str, context: dict[str, Any]) -> bytes:
    return to_pdf(render_to_string(template, context))
