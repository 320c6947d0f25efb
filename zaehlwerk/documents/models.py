import json
from typing import Any

import msgspec
from django.db import models
from django.db.models import Q

from zaehlwerk.contracts.models import Contract, Order
from zaehlwerk.core import german
from zaehlwerk.core.guards import AppendOnly, check
from zaehlwerk.core.money import encode_money
from zaehlwerk.core.vocabulary import Term


class LetterKind(Term):
    """Each is printed from the template letters/<value>.html."""

    INVOICE = "invoice", "Rechnung"
    INSTALLMENT_PLAN = "installment_plan", "Abschlagsplan"
    READING_REQUEST = "reading_request", "Bitte um Zählerstand"
    FEE = "fee", "Rechnung über eine Pauschale"
    RECEIPT = "receipt", "Quittung"
    MANDATE = "mandate", "Lastschriftmandat"
    RETURNED_DEBIT = "returned_debit", "Rücklastschrift"
    ACCOUNT_REQUEST = "account_request", "Bitte um Bankverbindung"
    ORDER_RECEIPT = "order_receipt", "Eingangsbestätigung"
    ORDER_DECLINED = "order_declined", "Ablehnung"
    CONFIRMATION = "confirmation", "Vertragsbestätigung"
    TERMINATION = "termination", "Vertragsende"
    SUBSTITUTE_END = "substitute_end", "Ende der Ersatzversorgung"
    PRICE_CHANGE = "price_change", "Preisänderung"
    TERMS_CHANGE = "terms_change", "Änderung der Bedingungen"
    CANCELLATION = "cancellation", "Storno"
    BONUS = "bonus", "Bonus"
    INFORMATION = "information", "Abrechnungsinformation"
    METER_TEST = "meter_test", "Nachprüfung des Zählers"
    ACCESS = "access", "Zutritt"
    COMPLAINT_ANSWER = "complaint_answer", "Antwort auf eine Beschwerde"
    DISCLOSURE = "disclosure", "Datenauskunft"
    ACTIVATION = "activation", "Code für das Kundenportal"
    REMINDER = "reminder", "Mahnung"
    THREAT = "threat", "Sperrandrohung"
    ANNOUNCEMENT = "announcement", "Sperrankündigung"
    AGREEMENT_OFFER = "agreement_offer", "Angebot einer Abwendungsvereinbarung"
    AGREEMENT = "agreement", "Zahlungsvereinbarung"
    AGREEMENT_ENDED = "agreement_ended", "Ende der Abwendungsvereinbarung"
    WELFARE_NOTICE = "welfare_notice", "Nachricht an den Sozialhilfeträger"
    GRID_ORDER = "grid_order", "Auftrag an den Netzbetreiber"
    PREPAYMENT = "prepayment", "Vorauszahlung"
    SECURITY = "security", "Sicherheit"
    TERMINATION_THREAT = "termination_threat", "Androhung der Kündigung"
    CASE_RECORD = "case_record", "Stand des Mahnverfahrens"
    MESSAGE = "message", "Mitteilung"
    STATEMENT = "statement", "Kontoauszug"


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

    class Meta:
        verbose_name = "Schreiben"
        verbose_name_plural = "Schreiben"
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
