"""The tests' settings, with mail kept in memory."""

from tests.settings import *  # noqa: F403

EMAIL_BACKEND = "django.core.mail.backends.locmem.EmailBackend"


# A session must not run out between the two requests of a form.
SESSION_COOKIE_AGE = 20 * 365 * 24 * 3600
