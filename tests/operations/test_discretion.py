import logging
from io import BytesIO

import pytest
from django.conf import settings
from pypdf import PdfReader

from zaehlwerk.backoffice import search
from zaehlwerk.documents import pdf


def test_a_failure_is_logged_without_the_data_that_caused_it(office, clerk, monkeypatch):
    def fail(query):
        raise LookupError(query)

    monkeypatch.setattr(search, "find", fail)
    clerk.client.raise_request_exception = False

    assert clerk.client.get("/admin/suche/", {"q": "Erika Beispiel"}).status_code == 500
    logging.getLogger("celery.app.trace").error("Task %s raised %s", "nightly.chunk", "Erika Beispiel")

    log = (settings.HOME / "zaehlwerk.log").read_text()
    assert all(part in log for part in ("500 backoffice:search", "LookupError", "in fail", "Task %s raised"))
    assert "Erika" not in log


def test_no_page_may_run_inline_scripts_or_load_from_elsewhere(office, clerk):
    public, clerks = (clerk.client.get(url)["Content-Security-Policy"] for url in ("/", "/admin/"))

    assert public.startswith("default-src 'self'")
    assert "unsafe" not in public
    assert "script-src 'self' 'unsafe-eval';" in clerks


@pytest.mark.pdf
def test_a_letter_fetches_no_file(tmp_path):
    secret = tmp_path / "secret.txt"
    secret.write_text("geheim")

    printed = pdf.to_pdf(f'<link rel="attachment" href="{secret.as_uri()}"><p>Brief</p>')

    assert PdfReader(BytesIO(printed)).attachments == {}
