from datetime import timedelta

from django.core.exceptions import ImproperlyConfigured
from django.utils import timezone

from tests.clerk import text
from zaehlwerk.documents import pdf
from zaehlwerk.operations.nightly import runner
from zaehlwerk.workflows.models import Run


def test_a_run_that_broke_off_shows_why_and_is_resumed(office, clerk, monkeypatch):
    office.contract("A", taken_over="2026-02-10")
    office.read("A", "2025-12-31", 3500)
    page = clerk.post("backoffice:start_run", steps=["billing", "documents"], day="2026-02-10")
    run = Run.objects.get()
    assert page.context["steps"] == [("Abrechnung", 0), ("Druck und Versand", 0)]
    assert "nur ein heutiger Lauf, der steht" in text(clerk.post("backoffice:run", run.pk))

    def no_pango(html):
        raise ImproperlyConfigured("Pango fehlt.")

    with monkeypatch.context() as broken:
        broken.setattr(pdf, "to_pdf", no_pango)
        runner.advance(run.pk)
    page = clerk.get("backoffice:run", run.pk)
    assert "Abgebrochen: Pango fehlt. Fortsetzen" in text(page)
    assert page.context["steps"][0] == ("Abrechnung", 100)

    clerk.post("backoffice:run", run.pk)
    runner.resume(run.pk)
    assert "Fertig um" in text(clerk.get("backoffice:run", run.pk))
    assert [letter["sent"] for letter in office.account("A")["letters"]] == ["2026-02-10"]


def test_a_run_without_progress_says_so(office, clerk):
    run = runner.create_run(timezone.localdate())
    Run.objects.update(moved_at=timezone.now() - timedelta(minutes=10))

    assert "keinen Fortschritt" in text(clerk.get("backoffice:run", run.pk))


def test_only_a_trial_may_look_ahead(office, clerk):
    ahead = {"steps": ["billing"], "day": "2026-03-01"}

    assert "nur zum heutigen Tag" in text(clerk.post("backoffice:start_run", **ahead))
    assert "Probelauf zum 01.03.2026" in text(clerk.post("backoffice:start_run", wish="trial", **ahead))
    assert not Run.objects.exists()
