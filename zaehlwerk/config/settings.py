"""Everything comes from the environment; with nothing set, Zählwerk runs embedded in ./var."""

import os
from pathlib import Path

import django_stubs_ext
import environ
from django.core.exceptions import ImproperlyConfigured

from zaehlwerk.config import admin_theme, logs, production
from zaehlwerk.config.home import secret_key
from zaehlwerk.config.logins import *  # noqa: F403
from zaehlwerk.config.logins import CLERKS_MENU

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent.parent
HOME = Path(env.str("ZAEHLWERK_HOME", "") or "var").expanduser().resolve()
HOME.mkdir(mode=0o700, parents=True, exist_ok=True)

PRODUCTION = env.bool("ZAEHLWERK_PRODUCTION", False)
SECRET_KEY = env.str("SECRET_KEY", "") or secret_key(HOME)
DEBUG = env.bool("ZAEHLWERK_DEBUG", False)
ALLOWED_HOSTS = env.list("ALLOWED_HOSTS", default=["127.0.0.1", "localhost"])
CLERKS_NEED_SECOND_FACTOR = env.bool("ZAEHLWERK_REQUIRE_SECOND_FACTOR", False)

# Rate limits need the visitor's address, which each proxy in front appends to X-Forwarded-For.
ALLAUTH_TRUSTED_PROXY_COUNT = env.int("ZAEHLWERK_PROXIES", int(PRODUCTION))

INSTALLED_APPS = [
    "unfold",
    "unfold.contrib.simple_history",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "djmoney",
    "ninja",
    "simple_history",
    "zaehlwerk.core",
    "zaehlwerk.customers",
    "zaehlwerk.metering",
    "zaehlwerk.tariffs",
    "zaehlwerk.contracts",
    "zaehlwerk.mandates",
    "zaehlwerk.clarifications",
    "zaehlwerk.documents",
    "zaehlwerk.campaigns",
    "zaehlwerk.selfservice",
    "zaehlwerk.ledger",
    "zaehlwerk.takeovers",
    "zaehlwerk.billing",
    "zaehlwerk.payments",
    "zaehlwerk.accounting",
    "zaehlwerk.dunning",
    "zaehlwerk.workflows",
    "zaehlwerk.backoffice",
    "zaehlwerk.portal",
    "zaehlwerk.api",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "zaehlwerk.config.content_security.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "zaehlwerk.portal.errors.refuse_large_requests",
    "zaehlwerk.operations.mail_sender.send_mail_after_requests",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "zaehlwerk.portal.authentication.clerks.require_second_factor",
    "simple_history.middleware.HistoryRequestMiddleware",
    "zaehlwerk.core.form_keys.middleware.FormKeyMiddleware",
]

FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
ROOT_URLCONF = "zaehlwerk.config.urls"
WSGI_APPLICATION = "zaehlwerk.config.wsgi.application"
CSRF_FAILURE_VIEW = "zaehlwerk.portal.errors.stale_form"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PACKAGE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["zaehlwerk.core.templatetags.german", "zaehlwerk.core.templatetags.form_keys"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db_url("DATABASE_URL")}
else:
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "zaehlwerk.sqlite3"}}
_on_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
if _on_sqlite:
    # SQLite has no row locks, so a transaction takes the write lock as it begins.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA secure_delete=ON",
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = env.str("REDIS_URL", "")
if REDIS_URL and _on_sqlite:
    raise ImproperlyConfigured("REDIS_URL braucht PostgreSQL. Bitte auch DATABASE_URL setzen.")
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_TASK_ALWAYS_EAGER = not REDIS_URL
# Workers share the printing among themselves; without them, the run uses every core.
PDF_PROCESSES = 1 if REDIS_URL else os.cpu_count() or 1
PDF_SECTION_CACHE = env.bool("ZAEHLWERK_SECTION_CACHE", True)
CELERY_TASK_EAGER_PROPAGATES = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_DEFAULT_QUEUE = "posting"
CELERY_TASK_QUEUES: dict[str, dict[str, str]] = {
    "posting": {"routing_key": "posting"},
    "printing": {"routing_key": "printing"},
}
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BEAT_SCHEDULE_FILENAME = str(HOME / "beat-schedule")
CELERY_TIMEZONE = "Europe/Berlin"

# Lock-outs and rate limits are counted here, so every process must see the same cache, and none may be
# pushed out by a flood of others.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

if env.str("EMAIL_URL", ""):
    vars().update(env.email_url("EMAIL_URL"))
else:
    EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    EMAIL_FILE_PATH = HOME / "mail"
EMAIL_TIMEOUT = 30
ALERT_EMAILS = env.list("ALERT_EMAILS", default=[])

MEDIA_ROOT = HOME / "documents"
STATIC_URL = "static/"
STATICFILES_DIRS = [PACKAGE_DIR / "static"]
# Served straight from the installed packages: there is no collectstatic step to forget.
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "de"
LANGUAGES = [("de", "Deutsch")]
FORMAT_MODULE_PATH = "zaehlwerk.config.formats"
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
TIME_ZONE = CELERY_TIMEZONE
USE_TZ = True

DEFAULT_CURRENCY = "EUR"
CURRENCIES = ("EUR",)
SIMPLE_HISTORY_REVERT_DISABLED = True

AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

LOGGING = logs.configuration(HOME / "zaehlwerk.log")
CELERY_WORKER_HIJACK_ROOT_LOGGER = False

UNFOLD = admin_theme.UNFOLD | {"ACCOUNT": CLERKS_MENU}

if PRODUCTION:
    vars().update(production.settings(env))
