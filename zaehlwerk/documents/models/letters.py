import json
from datetime import date
from enum import Enum, auto
from typing import Any, Self

import msgspec
from django.db import models
from django.db.models import Q
from django.utils import timezone

from zaehlwerk.contracts.models import Contract, Order
from zaehlwerk.core import german
from zaehlwerk.core.guards import AppendOnly, check
from zaehlwerk.core.money import encode_money
from zaehlwerk.core.vocabulary import Term


class Visibility(Enum):
    """Who may see a kind of letter. Every door asks `DocumentQuerySet` or `LetterKind.is_secret`."""

    CUSTOMER = auto()
    """Clerks and the API, and the customer once it is sent: until then it may be withdrawn."""
    CUSTOMER_AT_ONCE = auto()
    """The same, but it answers what the customer has just done, and so does not wait for its dispatch."""
    THIRD_PARTY = auto()
    """Clerks and the API. It is not addressed to the customer."""
    SECRET = auto()
    """Nobody. It opens an account, so it leaves only in the print batch."""


class LetterKind(Term):
    """Each is printed from the template letters/<value>.html."""

    visibility: Visibility

    def __new__(cls, value: str, *details: Any) -> Self:
        member = str.__new__(cls, value)
        member._value_ = value
        member.label, member.visibility = details
        return member

    INVOICE = "invoice", "Rechnung", Visibility.CUSTOMER
    INSTALLMENT_PLAN = "installment_plan", "Abschlagsplan", Visibility.CUSTOMER_AT_ONCE
    READING_REQUEST = "reading_request", "Bitte um Zählerstand", Visibility.CUSTOMER
    FEE = "fee", "Rechnung über eine Pauschale", Visibility.CUSTOMER
    RECEIPT = "receipt", "Quittung", Visibility.CUSTOMER
    MANDATE = "mandate", "Lastschriftmandat", Visibility.CUSTOMER_AT_ONCE
    RETURNED_DEBIT = "returned_debit", "Rücklastschrift", Visibility.CUSTOMER
    ACCOUNT_REQUEST = "account_request", "Bitte um Bankverbindung", Visibility.CUSTOMER
    ORDER_RECEIPT = "order_receipt", "Eingangsbestätigung", Visibility.CUSTOMER
    ORDER_DECLINED = "order_declined", "Ablehnung", Visibility.CUSTOMER
    CONFIRMATION = "confirmation", "Vertragsbestätigung", Visibility.CUSTOMER_AT_ONCE
    TERMINATION = "termination", "Vertragsende", Visibility.CUSTOMER_AT_ONCE
    SUBSTITUTE_END = "substitute_end", "Ende der Ersatzversorgung", Visibility.CUSTOMER
    PRICE_CHANGE = "price_change", "Preisänderung", Visibility.CUSTOMER
    TERMS_CHANGE = "terms_change", "Änderung der Bedingungen", Visibility.CUSTOMER
    CANCELLATION = "cancellation", "Storno", Visibility.CUSTOMER
    BONUS = "bonus", "Bonus", Visibility.CUSTOMER
    CREDIT_NOTE = "credit_note", "Gutschrift", Visibility.CUSTOMER
    INFORMATION = "information", "Abrechnungsinformation", Visibility.CUSTOMER
    METER_TEST = "meter_test", "Nachprüfung des Zählers", Visibility.CUSTOMER_AT_ONCE
    ACCESS = "access", "Zutritt", Visibility.CUSTOMER
    COMPLAINT_ANSWER = "complaint_answer", "Antwort auf eine Beschwerde", Visibility.CUSTOMER
    DISCLOSURE = "disclosure", "Datenauskunft", Visibility.CUSTOMER
    ACTIVATION = "activation", "Code für das Kundenportal", Visibility.SECRET
    REMINDER = "reminder", "Mahnung", Visibility.CUSTOMER
    THREAT = "threat", "Sperrandrohung", Visibility.CUSTOMER
    ANNOUNCEMENT = "announcement", "Sperrankündigung", Visibility.CUSTOMER
    AGREEMENT_OFFER = "agreement_offer", "Angebot einer Abwendungsvereinbarung", Visibility.CUSTOMER_AT_ONCE
    AGREEMENT = "agreement", "Zahlungsvereinbarung", Visibility.CUSTOMER_AT_ONCE
    AGREEMENT_ENDED = "agreement_ended", "Ende der Abwendungsvereinbarung", Visibility.CUSTOMER
    WELFARE_NOTICE = "welfare_notice", "Nachricht an den Sozialhilfeträger", Visibility.THIRD_PARTY
    GRID_ORDER = "grid_order", "Auftrag an den Netzbetreiber", Visibility.THIRD_PARTY
    PREPAYMENT = "prepayment", "Vorauszahlung", Visibility.CUSTOMER
    SECURITY = "security", "Sicherheit", Visibility.CUSTOMER
    TERMINATION_THREAT = "termination_threat", "Androhung der Kündigung", Visibility.CUSTOMER
    CASE_RECORD = "case_record", "Stand des Mahnverfahrens", Visibility.THIRD_PARTY
    MESSAGE = "message", "Mitteilung", Visibility.CUSTOMER_AT_ONCE
    STATEMENT = "statement", "Kontoauszug", Visibility.CUSTOMER
    FREE_LETTER = "free_letter", "Freier Brief", Visibility.CUSTOMER
    GOODWILL = "goodwill", "Kulanz", Visibility.CUSTOMER

    @property
    def is_secret(self) -> bool:
        return self.visibility is Visibility.SECRET

    @property
    def is_personal(self) -> bool:
        """Tells whether it concerns all of a customer's contracts, and so goes to nobody else."""
        return self in (LetterKind.ACTIVATION, LetterKind.DISCLOSURE)

    @property
    def takes_own_words(self) -> bool:
        """Tells whether the supplier may add opening and closing words."""
        has_none = self in (LetterKind.STATEMENT, LetterKind.FREE_LETTER)
        return not has_none and self.visibility is not Visibility.THIRD_PARTY


def _kinds(*visibilities: Visibility) -> list[LetterKind]:
    return [kind for kind in LetterKind if kind.visibility in visibilities]


class Channel(Term):
    POST = "post", "Post"
    EMAIL = "email", "E-Mail"
    COUNTER = "counter", "Übergeben"


class PrintBatch(models.Model):
    """The letters that go to the post on one day."""

    date = models.DateField("Versandtag", unique=True)

    class Meta:
        verbose_name = "Druckstapel"
        verbose_name_plural = "Druckstapel"
        ordering = ["-date"]

    def __str__(self) -> str:
        return f"Druckstapel vom {german.day(self.date)}"


class PrintFile(models.Model):
    """A part of a batch, small enough for a printer."""

    batch = models.ForeignKey(PrintBatch, models.PROTECT, related_name="files")
    file = models.FileField("Datei", max_length=200)
    letters = models.PositiveIntegerField("Briefe")
    sheets = models.PositiveIntegerField("Blatt")
    downloaded_at = models.DateTimeField("Zuerst abgerufen", null=True, blank=True)

    class Meta:
        verbose_name = "Druckdatei"
        verbose_name_plural = "Druckdateien"
        ordering = ["id"]

    def __str__(self) -> str:
        return german.count(self.letters, "Brief", "Briefe")


class QuickEncoder(json.JSONEncoder):
    """A snapshot has a thousand values, and msgspec writes them several times as fast."""

    def encode(self, o: Any) -> str:
        return msgspec.json.encode(o, enc_hook=encode_money).decode()


class DocumentQuerySet(models.QuerySet["Document"]):
    def without_secrets(self) -> Self:
        """Selects the letters that clerks and the API may open."""
        return self.exclude(kind__in=_kinds(Visibility.SECRET))

    def addressed_to_customer(self) -> Self:
        return self.exclude(kind__in=_kinds(Visibility.THIRD_PARTY))

    def in_postbox(self) -> Self:
        """Selects the letters that the customer may open in the portal."""
        once_sent = Q(kind__in=_kinds(Visibility.CUSTOMER), sent_on__isnull=False)
        return self.filter(once_sent | Q(kind__in=_kinds(Visibility.CUSTOMER_AT_ONCE)), withdrawn_on=None)

    def for_party(self, since: date) -> Self:
        """Selects the letters that a partner or a recipient of post may open."""
        return self.filter(date__gte=since).exclude(
            kind__in=[kind for kind in LetterKind if kind.is_personal]
        )


class Document(models.Model):
    """A letter. Its content is frozen when it is written; printing and sending follow."""

    contract = models.ForeignKey(
        Contract, models.PROTECT, verbose_name="Vertrag", null=True, related_name="documents"
    )
    order = models.ForeignKey(
        Order, models.PROTECT, verbose_name="Auftrag", null=True, related_name="documents"
    )
    by_post = models.BooleanField("Nur per Brief", default=False)
    kind = models.CharField("Art", max_length=30, choices=LetterKind.choices)
    title = models.CharField("Betreff", max_length=200)
    date = models.DateField("Datum")
    content = models.JSONField(editable=False, encoder=QuickEncoder)

    file = models.FileField("Datei", max_length=200, blank=True)
    sha256 = models.CharField("SHA-256", max_length=64, blank=True)

    channel = models.CharField("Versandweg", max_length=10, choices=Channel.choices, blank=True)
    sent_to = models.EmailField("Gesendet an", blank=True)
    sent_on = models.DateField("Versandt am", null=True, blank=True)
    received_on = models.DateField("Zugang angenommen am", null=True, blank=True)
    withdrawn_on = models.DateField("Vor dem Versand zurückgezogen am", null=True, blank=True)
    print_file = models.ForeignKey(PrintFile, models.PROTECT, null=True, blank=True, related_name="documents")

    objects = DocumentQuerySet.as_manager()

    class Meta:
        verbose_name = "Schreiben"
        verbose_name_plural = "Schreiben"
        permissions = [("send_series", "Darf Serienbriefe senden")]
        indexes = [models.Index(fields=["contract"], condition=Q(sent_on=None), name="document_unsent")]
        constraints = [
            AppendOnly(
                name="document_append_only",
                frozen=["contract", "kind", "title", "date", "by_post"],
                personal=["content", "order", "file", "sent_to"],
                once=[
                    "file",
                    "sha256",
                    "channel",
                    "sent_to",
                    "sent_on",
                    "received_on",
                    "print_file",
                    "withdrawn_on",
                ],
                removable=True,
            ),
            check(
                "document_sent_when_printed",
                Q(sent_on=None) | ~Q(sha256="") & Q(received_on__isnull=False),
                "Versandt wird nur, was gedruckt ist.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.title} vom {german.day(self.date)}"

    @property
    def dispatch_note(self) -> str:
        if self.sent_on and self.received_on:
            sent = f"{self.get_channel_display()} am {german.day(self.sent_on)}"
            return f"{sent}, Zugang angenommen am {german.day(self.received_on)}"
        return "nicht versandt und zurückgezogen" if self.withdrawn_on else "noch nicht versandt"

    @property
    def download_name(self) -> str:
        return f"{self.title} {self.date}.pdf".replace("/", "-").replace(" ", "_")


class MailAttempt(models.Model):
    """A letter that is being handed to the mail server, or that the server has refused.

    It keeps other senders off the letter, which a database lock would do only by waiting for the server.
    """

    letter = models.OneToOneField(Document, models.CASCADE, primary_key=True, related_name="mail_attempt")
    busy_until = models.DateTimeField()
    error = models.TextField(blank=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.letter)


class QueuedMail(models.Model):
    """An e-mail that has yet to go out. It may hold a link that opens a login, so no page shows it."""

    address = models.EmailField()
    subject = models.TextField(blank=True)
    body = models.TextField(blank=True)
    # In place of a subject and a body, for the copy of a letter.
    letter = models.ForeignKey(Document, models.CASCADE, null=True, related_name="+")
    is_urgent = models.BooleanField()
    queued_at = models.DateTimeField(default=timezone.now)
    not_before = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    was_refused = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"E-Mail {self.pk}"
