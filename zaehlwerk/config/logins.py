"""How clerks and customers log in: django-allauth's settings, and how often anyone may try what."""

from django.urls import reverse_lazy

AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
LOGIN_URL = "account_login"

ACCOUNT_ADAPTER = "zaehlwerk.portal.authentication.adapters.AccountAdapter"
ACCOUNT_FORMS = {
    "login": "zaehlwerk.portal.authentication.forms.CustomerLoginForm",
    "change_password": "zaehlwerk.portal.authentication.forms.ChangePasswordForm",
    "reset_password_from_key": "zaehlwerk.portal.authentication.forms.ResetPasswordForm",
}
# Clerks have a user name, customers an address.
ACCOUNT_LOGIN_METHODS = {"username", "email"}
# A customer's login comes into being only through a link sent to its address, and a clerk needs no address.
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SIGNUP_ENABLED = False
ACCOUNT_EMAIL_NOTIFICATIONS = True
ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_REAUTHENTICATION_METHODS = ["password", "mfa"]
PASSWORD_RESET_TIMEOUT = 2 * 60 * 60

ACCOUNT_RATE_LIMITS = {
    # Wrong passwords and wrong second factors alike. A whole office may share one IP address.
    "login_failed": "30/5m/ip,5/15m/key",
    "login": "120/m/ip",
    "reset_password": "20/h/ip,3/h/key",
    # The portal's own forms. The key is the address that mail goes to, or the contract behind a link.
    "registration": "20/h/ip,5/h/key",
    "order": "10/h/ip,5/h/key",
    "declaration": "20/h/ip,10/h/key",
    "reading_link": "30/h/ip,10/h/key",
    "receipt_pdf": "30/h/ip",
    "self_service": "40/h/user",
}

MFA_ADAPTER = "zaehlwerk.portal.authentication.adapters.SecondFactorAdapter"
MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_ALLOW_UNVERIFIED_EMAIL = True
# A phone's clock may be half a minute off.
MFA_TOTP_TOLERANCE = 1

CLERKS_MENU = {
    "navigation": [
        {"title": "Passwort ändern", "link": reverse_lazy("account_change_password")},
        {"title": "Zweiter Faktor", "link": reverse_lazy("mfa_index")},
    ]
}
