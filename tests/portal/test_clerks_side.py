"""What the portal puts on the clerks' pages and into the nightly run."""

from django.contrib.auth.models import Group, User

from tests.clerk import Clerk, text
from tests.portal.test_declarations import NOTICE
from tests.visitor import TODAY, photo
from zaehlwerk.metering.models import Reading
from zaehlwerk.selfservice.models import Access, ReportedReading


def test_the_service_desk_finds_and_settles_what_came_in(erika, guest, client):
    user = User.objects.create_user("service", is_staff=True)
    user.groups.add(Group.objects.get(name="Kundenservice"))
    client.force_login(user)
    clerk = Clerk(client)
    guest.send("terminate", **NOTICE | {"number": ""})
    erika.send("reading", stand_ET=5000, reason="Bautrockner", photo=photo())

    assert "Kündigungen und Widerrufe online" in text(clerk.get("admin:index"))
    assert "Erika" in text(clerk.get("admin:selfservice_declaration_changelist", closed_on__isnull=True))
    assert b"data:image/jpeg" in clerk.get("backoffice:account_gemeldeter-stand", erika.contract.pk).content
    clerk.act("A", "gemeldeter-stand", report=ReportedReading.objects.get().pk)
    clerk.act("A", "portal-sperren", access=Access.objects.get().pk)
    clerk.act("A", "portal-code")

    assert Reading.objects.get(kind="customer").value == 5000
    assert not Access.objects.exists()
    letter = erika.contract.documents.get(kind="activation")
    assert letter.by_post
    assert "Es geht nur in den Druck" in text(clerk.get("backoffice:document", letter.pk))


def test_the_night_announces_new_post(office, erika, mailoutbox):
    erika.send("installment", amount=140)

    office.night(TODAY, only="documents")

    assert [each.subject for each in mailoutbox] == ["Neue Post in Ihrer Postbox"]
