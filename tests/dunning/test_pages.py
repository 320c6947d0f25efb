from io import BytesIO

import pytest
from django.contrib.auth.models import Permission, User
from django.core import mail
from django.urls import reverse
from pypdf import PdfReader

from tests.clerk import text
from tests.payments import bank
from zaehlwerk.backoffice.account.actions import CASE_GROUPS
from zaehlwerk.core.models import GridOperator


def test_the_preview_names_tomorrows_steps_and_changes_nothing(debtor, clerk):
    debtor.night("2026-01-20")
    with clerk.on("2026-01-20"):
        assert "kein Schritt" in text(clerk.get("backoffice:dunning_preview"))
    with clerk.on("2026-01-21"):
        assert "Erika Beispiel Mahnung 100,00" in text(clerk.get("backoffice:dunning_preview"))
    assert debtor.stage is None


def test_the_case_says_why_and_what_comes_next_and_every_form_opens(debtor, clerk):
    debtor.reach("threatened")
    with clerk.on("2026-02-18"):
        page = text(clerk.get("backoffice:case", debtor.pk))
        for words in (
            "Sperrankündigung, voraussichtlich am 05.03.2026",
            "§ 41f Abs. 3 EnWG",
            "Nötig sind 200,00",
        ):
            assert words in page
        for action in {action for group in CASE_GROUPS.values() for action in group}:
            clerk.get(f"backoffice:account_{action.slug}", debtor.pk)
        assert "Erika Beispiel" in text(clerk.get("admin:dunning_case_changelist", stage__exact="threatened"))
        assert "Erika Beispiel" not in text(clerk.get("admin:dunning_case_changelist", stand="freigabe"))
        assert clerk.get("backoffice:agency_file").getvalue().startswith(b"PK")


def test_approval_is_a_permission_of_its_own_and_shows_stray_money(debtor, clerk, client):
    debtor.reach("announced").night("2026-03-24")
    bank.statement(debtor.office, "2026-03-24", bank.transfer("2026-03-24", 77, "Strom Lindenweg"))
    user = User.objects.create_user("sachbearbeitung", is_staff=True)
    user.user_permissions.set(Permission.objects.exclude(codename="approve_disconnection"))
    with clerk.on("2026-03-24"):
        client.force_login(user)
        url = reverse("backoffice:account_sperrauftrag", args=[debtor.pk])
        assert client.post(url, {"seen": "on"}).status_code == 403
        assert url not in client.get(reverse("backoffice:case", args=[debtor.pk])).content.decode()

        clerk.client.force_login(User.objects.get(username="admin"))
        assert "Strom Lindenweg" in text(clerk.get("backoffice:account_sperrauftrag", debtor.pk))
        clerk.act("A", "sperrauftrag")
        assert debtor.stage == "announced", "the checklist was not confirmed"
        assert "ab dem 25.03.2026 beauftragt" in clerk.act("A", "sperrauftrag", seen="on")
    assert (debtor.case.approved_by.username, debtor.orders) == ("admin", ["cut"])


@pytest.mark.parametrize(
    ("slug", "values", "stage"),
    [
        ("barzahlung", {"amount": "150"}, "reminded"),
        ("abwendung", {}, "agreement"),
        ("mahnsperre", {"kind": "hardship", "reason": "Beatmung"}, "threatened"),
        ("stundung", {}, None),
        ("einwilligung", {}, "announced"),
        ("entsperrung", {"reason": "Irrtum"}, "announced"),
    ],
)
def test_by_day_the_grid_operator_hears_at_once(debtor, clerk, slug, values, stage):
    GridOperator.objects.update(email="sperren@netze.example")
    debtor.reach("ordered")
    with clerk.on("2026-03-25"):
        clerk.client.force_login(User.objects.get(username="admin"))
        clerk.act("A", slug, **values)
    assert debtor.stage == stage
    assert (mail.outbox[-1].subject, mail.outbox[-1].to) == (
        "Storno des Sperrauftrags",
        ["sperren@netze.example"],
    )


def test_report_hardship_dispute_and_returned_mail(debtor, clerk):
    debtor.reach("ordered")
    with clerk.on("2026-03-25"):
        clerk.client.force_login(User.objects.get(username="admin"))
        assert "liegt in der Zukunft" in clerk.act("A", "sperrmeldung", day="2026-03-26")
        assert "Gesperrt" in clerk.act("A", "sperrmeldung")
        assert "braucht ein Enddatum" in clerk.act("A", "mahnsperre", kind="hold", reason="Anruf")
        page = clerk.act("A", "mahnsperre", kind="hardship", reason="Beatmung")
        assert debtor.orders == ["cut", "restore"]
        assert "Bitte rufen Sie den Netzbetreiber an" in page, "the order went by post"

        entry = debtor.contract.entries.earliest("due_date")
        assert "Schlüssig beanstandet" in clerk.act("A", "einwand", entry=entry.pk, kind="dispute")
        assert "kam zurück" in clerk.act("A", "postruecklauf", letter=debtor.case.reminder_id)


def test_the_record_prints_as_one_pdf(debtor, clerk, monkeypatch):
    debtor.reach("disconnected")
    # Only the record is laid out.
    monkeypatch.undo()
    with clerk.on("2026-03-26"):
        clerk.client.force_login(User.objects.get(username="admin"))
        pages = PdfReader(BytesIO(clerk.get("backoffice:case", debtor.pk, pdf="").getvalue())).pages
    record = " ".join(" ".join(page.extract_text() for page in pages).split())
    for words in ("Gesperrt", "§ 41f Abs. 5 EnWG", "Zugang angenommen am 23.02.2026", "freigegeben"):
        assert words in record
