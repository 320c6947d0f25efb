import re

import pytest
import time_machine
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value, yield_hotp_counters_from_time
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client

from tests.clerk import text
from zaehlwerk.selfservice.models import CacheEntry

PASSWORD = "lange-leitung-7"


@pytest.fixture
def boss(db, monkeypatch):
    monkeypatch.setenv("DJANGO_SUPERUSER_PASSWORD", PASSWORD)
    call_command("createsuperuser", "--no-input", username="chefin", email="chefin@werk.example", verbosity=0)
    return User.objects.get()


def log_in(client, password=PASSWORD, **headers):
    return client.post(
        "/admin/login/?next=/admin/", {"login": "chefin", "password": password}, follow=True, **headers
    )


def is_in(client):
    return client.get("/admin/").status_code == 200


def set_up_second_factor(client):
    client.post("/zugang/bestaetigen/", {"password": PASSWORD})
    secret = client.get("/zugang/zweiter-faktor/totp/activate/").context["form"].secret
    code = format_hotp_value(hotp_value(secret, next(yield_hotp_counters_from_time())))
    page = client.post("/zugang/zweiter-faktor/totp/activate/", {"code": code}, follow=True)
    return secret, page.context["unused_codes"]


def test_the_admin_leads_to_a_german_login_that_takes_a_superuser(boss, client):
    assert "Benutzername" in text(client.get("/admin/", follow=True))

    assert "Zweiter Faktor" in text(log_in(client))
    assert is_in(client)


def test_five_wrong_passwords_lock_a_name_for_a_quarter_of_an_hour(boss, client):
    with time_machine.travel("2026-02-10 10:00+01:00") as clock:
        for port in range(8001, 8006):
            assert "stimmen nicht" in text(log_in(Client(), "falsch", HTTP_HOST=f"localhost:{port}"))

        assert "Zu viele Fehlversuche" in text(log_in(client))
        assert not is_in(client)
        assert CacheEntry.objects.exists()
        clock.shift(15 * 60 + 1)
        log_in(client)
        assert is_in(client)


def test_with_a_second_factor_the_password_is_not_enough_and_a_recovery_code_works_once(boss, client):
    log_in(client)
    _, codes = set_up_second_factor(client)

    for accepted in (True, False):
        other = Client()
        assert "Authenticator-App" in text(log_in(other))
        assert not is_in(other)
        other.post("/zugang/zweiter-faktor/authenticate/", {"code": codes[0]})
        assert is_in(other) is accepted


def test_a_mandatory_second_factor_comes_before_any_work_and_stays(boss, client, settings):
    settings.CLERKS_NEED_SECOND_FACTOR = True
    log_in(client)
    assert client.get("/admin/contracts/contract/").url == "/zugang/zweiter-faktor/totp/activate/"

    set_up_second_factor(client)

    assert is_in(client)
    assert "Pflicht" in text(client.post("/zugang/zweiter-faktor/totp/deactivate/", follow=True))
    assert boss.authenticator_set.filter(type="totp").exists()


def test_a_forgotten_password_is_reset_by_mail(boss, client, mailoutbox):
    client.post("/zugang/passwort/vergessen/", {"email": boss.email})
    address = client.get(re.search(r"http://\S+", mailoutbox[0].body)[0]).url

    differing = client.post(address, {"password1": "neues-wort-12", "password2": "neues-wort-13"})
    client.post(address, {"password1": "neues-wort-12", "password2": "neues-wort-12"})

    assert "Die beiden Passwörter stimmen nicht überein" in text(differing)
    log_in(client, "neues-wort-12")
    assert is_in(client)
    assert "Ihr Passwort ist zurückgesetzt" in mailoutbox[1].body


def test_a_lost_second_factor_is_reset_in_the_list_of_users(boss, client):
    log_in(client)
    set_up_second_factor(client)

    client.post("/admin/auth/user/", {"action": "reset_second_factor", "_selected_action": [boss.pk]})

    assert not boss.authenticator_set.exists()
