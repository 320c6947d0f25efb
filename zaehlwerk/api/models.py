import secrets
from datetime import date, datetime
from hashlib import sha256
from typing import Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Case, F, Q, Value, When

from zaehlwerk.core.fields import LineField, day_field
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.vocabulary import Term

CALLS_PER_MINUTE = 600
MOST_CALLS_PER_MINUTE = 60_000
LONGEST_KEY = 200


class Scope(Term):
    CUSTOMERS = "customers:read", "Kunden lesen"
    CONTRACTS = "contracts:read", "Verträge lesen"
    TARIFFS = "tariffs:read", "Tarife lesen und Preise berechnen"
    ACCOUNTS = "accounts:read", "Vertragskonten lesen"
    BILLS = "bills:read", "Rechnungen lesen"
    DOCUMENTS = "documents:read", "Schreiben lesen"
    ORDERS = "orders:write", "Aufträge einreichen"
    READINGS = "readings:write", "Zählerstände melden"
    PAYMENTS = "payments:write", "Zahlungen buchen"


def _digest(secret: str) -> str:
    """Hashes a secret. 256 random bits cannot be guessed, so they need neither salt nor a slow hash."""
    return sha256(secret.encode()).hexdigest()


class TokenQuerySet(models.QuerySet["Token"]):
    def with_secret(self, secret: str) -> Self:
        return self.filter(digest=_digest(secret))

    def revoke(self, now: datetime) -> int:
        return self.filter(revoked_at=None).update(revoked_at=now)


class Token(models.Model):
    name = LineField("Name", max_length=60, help_text="Das System, das dieses Token benutzt.")
    scopes = models.JSONField("Rechte")
    per_minute = models.PositiveIntegerField(
        "Anfragen je Minute",
        default=CALLS_PER_MINUTE,
        validators=[MinValueValidator(1), MaxValueValidator(MOST_CALLS_PER_MINUTE)],
    )
    valid_until = day_field("Gültig bis", null=True, blank=True, help_text="Leer: bis zum Widerruf.")

    digest = models.CharField(max_length=64, unique=True, editable=False)
    hint = models.CharField("Beginnt mit", max_length=9, editable=False)
    issued_at = models.DateTimeField("Ausgestellt am", auto_now_add=True)
    revoked_at = models.DateTimeField("Widerrufen am", null=True, editable=False)
    minute = models.DateTimeField("Zuletzt benutzt", null=True, editable=False)
    calls = models.PositiveIntegerField(default=0, editable=False)

    objects = TokenQuerySet.as_manager()

    class Meta:
        verbose_name = "API-Token"
        verbose_name_plural = "API-Tokens"
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def draw_secret(self) -> str:
        """Creates the token's secret and returns it. Only its hash is stored."""
        secret = f"zw_{secrets.token_urlsafe(32)}"
        self.digest, self.hint = _digest(secret), secret[:9]
        return secret

    def lapse(self, today: date) -> str:
        """Returns why the token no longer works, or an empty text."""
        if self.revoked_at:
            return "widerrufen"
        return "abgelaufen" if self.valid_until and self.valid_until < today else ""

    def count_call(self, now: datetime) -> bool:
        """Counts a call, and returns False beyond the limit.

        One statement tests and counts, so that the limit holds across processes.
        """
        minute = now.replace(second=0, microsecond=0)
        # A machine whose clock lags must not open the last minute again.
        fresh = Q(minute=None) | Q(minute__lt=minute)
        allowed = Token.objects.filter(fresh | Q(calls__lt=F("per_minute")), pk=self.pk)
        return bool(
            allowed.update(
                calls=Case(When(fresh, then=1), default=F("calls") + 1),
                minute=Case(When(fresh, then=Value(minute)), default=F("minute")),
            )
        )

    def save_in_its_name(self, row: MasterData) -> None:
        vars(row)["_change_reason"] = self.origin
        row.save()

    @property
    def origin(self) -> str:
        """Names the token in the history of whatever it stores."""
        return f"Über die Schnittstelle: {self.name}"


class Submission(models.Model):
    """A POST that was carried out. It is kept for good, so it holds nothing that names a person."""

    token = models.ForeignKey(Token, models.PROTECT, related_name="submissions", db_index=False)
    key = models.CharField(max_length=LONGEST_KEY)
    fingerprint = models.CharField(max_length=64)
    answer = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["token", "key"], name="submission_once")]

    def __str__(self) -> str:
        return self.key
