"""Registration, and those of allauth's pages that are used, under the names that it expects."""

from allauth.account import views
from django.urls import include, path, re_path

from zaehlwerk.portal.authentication import registration

urlpatterns = [
    path("einrichten/", registration.ByAddress.as_view(), name="account_signup"),
    path("einrichten/<str:secret>/", registration.TakeUp.as_view(), name="take_up_invitation"),
    path("code/", registration.ByCode.as_view(), name="register_with_code"),
    path("code/anfordern/", registration.AskForCode.as_view(), name="ask_for_code"),
    path("anmelden/", views.login, name="account_login"),
    path("abmelden/", views.logout, name="account_logout"),
    path("gesperrt/", views.account_inactive, name="account_inactive"),
    path("bestaetigen/", views.reauthenticate, name="account_reauthenticate"),
    path("passwort/", views.password_change, name="account_change_password"),
    path("passwort/vergessen/", views.password_reset, name="account_reset_password"),
    path("passwort/link-gesendet/", views.password_reset_done, name="account_reset_password_done"),
    path(
        "passwort/gesetzt/", views.password_reset_from_key_done, name="account_reset_password_from_key_done"
    ),
    re_path(
        r"^passwort/neu/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        views.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("zweiter-faktor/", include("allauth.mfa.urls")),
]
