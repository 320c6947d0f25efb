"""The demo with the clock in years for which no statutory rates ship."""

import pytest
import time_machine
from django.contrib.auth.models import User
from django.urls import reverse

from tests.clerk import text
from zaehlwerk.tariffs.models import StatutoryRate

STAND_IN = "Platzhalter der Demo, kein amtlicher Satz"
# The first has its levies included, and the third pays them on top.
BILLED = "2000101", "2000103"


@pytest.mark.parametrize("today", ["2027-05-03", "2030-01-02"])
def test_it_bills_with_stand_ins_that_say_what_they_are(empty_office, client, today):
    with time_machine.travel(f"{today} 10:00+01:00"):
        empty_office.run("demo", "--no-serve", "--contracts", 3)
        client.force_login(User.objects.get(username="demo"))
        start_page = text(client.get(reverse("admin:index")))

    assert [case for each in empty_office.accounts().values() for case in each["clarifications"]] == []
    assert all(STAND_IN in empty_office.letter(number, "invoice") for number in BILLED)
    assert "rechnet die Demo mit Platzhaltern" in start_page
    assert "fehlen gesetzliche Sätze" not in start_page
    assert not StatutoryRate.objects.filter(valid_from__year__gte=2027, is_stand_in=False).exists()
    empty_office.audit()
