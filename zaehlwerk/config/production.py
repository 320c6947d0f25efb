"""What ZAEHLWERK_PRODUCTION demands and switches on. TLS ends at a proxy in front."""

from typing import Any

from django.core.exceptions import ImproperlyConfigured

SHORTEST_SECRET = 50
YEAR_IN_SECONDS = 365 * 24 * 3600
_REQUIRED = {
    "SECRET_KEY": f"mindestens {SHORTEST_SECRET} zufällige Zeichen",
    "ALLOWED_HOSTS": "die Namen, unter denen Zählwerk erreichbar ist",
    # A mail that is only written to a file would start legal clocks.
    "EMAIL_URL": "der Mailserver",
}


def settings(env: Any) -> dict[str, Any]:
    lacking = [name for name in _REQUIRED if not env.str(name, "").strip()]
    if not lacking and len(env.str("SECRET_KEY")) < SHORTEST_SECRET:
        lacking = ["SECRET_KEY"]
    if lacking:
        raise ImproperlyConfigured(
            f"Im Betrieb fehlt: {'; '.join(f'{name} ({_REQUIRED[name]})' for name in lacking)}."
        )
    if "*" in env.list("ALLOWED_HOSTS") or env.bool("ZAEHLWERK_DEBUG", False):
        raise ImproperlyConfigured("Im Betrieb sind „*“ in ALLOWED_HOSTS und ZAEHLWERK_DEBUG nicht erlaubt.")
    return {
        # The health check comes from the machine itself.
        "ALLOWED_HOSTS": [*env.list("ALLOWED_HOSTS"), "127.0.0.1"],
        "SECURE_PROXY_SSL_HEADER": ("HTTP_X_FORWARDED_PROTO", "https"),
        "SECURE_SSL_REDIRECT": True,
        "SECURE_REDIRECT_EXEMPT": ["^healthz$"],
        "SECURE_HSTS_SECONDS": YEAR_IN_SECONDS,
        "SECURE_HSTS_INCLUDE_SUBDOMAINS": True,
        "SECURE_HSTS_PRELOAD": True,
        "SESSION_COOKIE_SECURE": True,
        "CSRF_COOKIE_SECURE": True,
    }
