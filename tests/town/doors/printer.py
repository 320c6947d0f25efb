"""Stands in for the PDF layout, which is slow, and keeps each letter's HTML for the town to read."""

from hashlib import sha256
from io import BytesIO
from unittest import mock

from pypdf import PdfWriter


class Printer:
    def __init__(self):
        writer, blank = PdfWriter(), BytesIO()
        writer.add_blank_page(595, 842)
        writer.write(blank)
        self._blank, self._printed, self._count = blank.getvalue(), {}, 0

    def installed(self):
        return mock.patch("zaehlwerk.documents.pdf.to_pdf", self._print)

    def _print(self, html):
        # A numbered comment gives each PDF a hash of its own, by which the API names it.
        self._count += 1
        pdf = self._blank.replace(b"startxref", b"%% %d\nstartxref" % self._count)
        self._printed[sha256(pdf).hexdigest()] = html
        return pdf

    def take(self, pdf_hash):
        """The letter's HTML, or None if it has been taken before."""
        return self._printed.pop(pdf_hash, None)
