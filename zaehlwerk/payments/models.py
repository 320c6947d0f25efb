from decimal import Decimal
from typing import Any, Self

from django.conf import settings
from django.db import models
from django.db.models import F, Q

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.fields import EuroField
from zaehlwerk.core.guards import AppendOnly, check
from zaehlwerk.core.money import as_decimal
from zaehlwerk.core.vocabulary import Term
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Adjustment, Entry
from zaehlwerk.mandates.models import Mandate

# Each end-to-end ID that Zählwerk gives begins with this.
END_TO_END_PREFIX = "ZW"


class Direction(Term):
    DEBIT = "debit", "Lastschriften"
    CREDIT = "credit", "Auszahlungen"


class Batch(models.Model):
    """A SEPA file that a clerk has released."""

    direction = models.CharField("Art", max_length=10, choices=Direction.choices)
    date = models.DateField("Ausführung am")
    count = models.PositiveIntegerField("Anzahl")
    total = EuroField("Summe")
    # What the bank's statement calls a booking of the whole file.
    reference = models.CharField("Sammlerreferenz", max_length=35, db_index=True)
    # What a status report (pain.002) calls the file.
    message_id = models.CharField("Nachrichten-ID", max_length=35, blank=True, db_index=True)
    creditor_name = models.CharField("Unsere Firma", max_length=120, blank=True)
    creditor_id = models.CharField("Gläubiger-ID", max_length=35, blank=True)
    file = models.FileField("Datei", max_length=200)
    released_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Freigegeben von", null=True, related_name="+"
    )
    released_on = models.DateField("Freigegeben am")
    downloaded_at = models.DateTimeField("Zuerst abgerufen", null=True, blank=True)
    withdrawn_on = models.DateField("Zurückgenommen am", null=True, blank=True)

    class Meta:
        verbose_name = "SEPA-Datei"
        verbose_name_plural = "SEPA-Dateien"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.get_direction_display()} zum {german.day(self.date)}"

    @property
    def accepted_total(self) -> Any:
        """Returns the total less the items that a status report has rejected."""
        rejected = self.instructions.filter(progress=Progress.REJECTED)
        return self.total - sum(each.total for each in rejected)


class LineState(Term):
    OPEN = "open", "Zu klären"
    ASSIGNED = "assigned", "Zugeordnet"
    SEPA = "sepa", "Aus eigener SEPA-Datei"
    COVERED = "covered", "Anderswo gebucht"
    SENT_BACK = "sent_back", "Geht zurück"
    FOREIGN = "foreign", "Kein Kundenumsatz"


class BankLine(models.Model):
    """A booking on the supplier's bank account. Each has a state, so none gets lost."""

    date = models.DateField("Buchungstag", db_index=True)
    value_date = models.DateField("Wertstellung", null=True, db_index=True)
    # The file gave only the value date, which then stands in `date` too.
    lacks_booking_date = models.BooleanField(default=False, editable=False)
    total = EuroField("Betrag")
    name = models.CharField("Name", max_length=140, blank=True)
    iban = models.CharField("IBAN", max_length=34, blank=True, db_index=True)
    purpose = models.CharField("Verwendungszweck", max_length=500, blank=True)
    text = models.CharField("Buchungstext", max_length=140, blank=True)
    end_to_end_id = models.CharField("Ende-zu-Ende-Referenz", max_length=35, blank=True)
    mandate_reference = models.CharField("Mandatsreferenz", max_length=35, blank=True)
    batch_id = models.CharField("Sammlerreferenz", max_length=35, blank=True)
    batch_size = models.PositiveIntegerField("Posten der Sammelbuchung", default=0)
    batch_total = models.DecimalField(
        "Teil einer Sammelbuchung über", max_digits=12, decimal_places=2, null=True
    )
    is_return = models.BooleanField("Rückgabe", default=False)
    return_reason = models.CharField("Rückgabegrund", max_length=10, blank=True)
    is_reversal = models.BooleanField("Storno der Bank", default=False)
    charges = models.DecimalField("Enthaltene Entgelte", max_digits=12, decimal_places=2, default=0)
    # For each format that has shown this booking, the bank's reference there.
    seen_in = models.JSONField(default=dict, editable=False)
    # Of the statement that showed this booking first.
    opening_balance = models.DecimalField(max_digits=14, decimal_places=2, null=True, editable=False)
    closing_balance = models.DecimalField(max_digits=14, decimal_places=2, null=True, editable=False)
    duplicate_of = models.ForeignKey(
        "self", models.PROTECT, verbose_name="Gleicht", null=True, editable=False, related_name="duplicates"
    )
    state = models.CharField("Stand", max_length=10, choices=LineState.choices, default=LineState.OPEN.value)
    remark = models.CharField("Hinweis", max_length=200, blank=True)
    sepa_batch = models.ForeignKey(Batch, models.PROTECT, null=True, editable=False, related_name="lines")
    # The one order of ours that this line shows as carried out or returned.
    instruction = models.ForeignKey(
        "Instruction", models.PROTECT, null=True, editable=False, related_name="lines"
    )
    entries = models.ManyToManyField(Entry, through="Assignment", related_name="bank_lines")

    class Meta:
        verbose_name = "Bankumsatz"
        verbose_name_plural = "Bankumsätze"
        indexes = [models.Index(fields=["date"], condition=Q(state="open"), name="bank_line_open")]
        constraints = [
            AppendOnly(
                name="bank_line_append_only",
                frozen=[
                    "date", "total", "total_currency", "text", "batch_id", "batch_size", "batch_total",
                    "is_return", "return_reason", "is_reversal", "charges", "value_date",
                    "lacks_booking_date", "opening_balance", "closing_balance",
                ],
                # A later download may supply what the first one lacked.
                once=["name", "iban", "purpose", "end_to_end_id", "mandate_reference"],
                personal=["name", "iban", "purpose", "end_to_end_id", "mandate_reference"],
            )
        ]  # fmt: skip

    def __str__(self) -> str:
        return f"{german.euro(self.total)} am {german.day(self.date)}"

    @property
    def is_incoming(self) -> bool:
        return self.amount > 0

    @property
    def amount(self) -> Decimal:
        """Returns `total` as a plain number, for calculating."""
        return as_decimal(self.total)

    @property
    def is_possible_duplicate(self) -> bool:
        return self.duplicate_of_id is not None and self.state == LineState.OPEN

    @property
    def is_confirmed_duplicate(self) -> bool:
        return self.duplicate_of_id is not None and self.state == LineState.COVERED


class Assignment(models.Model):
    """An entry that a bank line led to. It stays when the entry is reversed."""

    line = models.ForeignKey(BankLine, models.PROTECT, related_name="assignments")
    entry = models.OneToOneField(Entry, models.PROTECT, related_name="assignment")
    # Empty where the line assigned itself.
    assigned_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False, related_name="+"
    )

    def __str__(self) -> str:
        return str(self.entry)


class Progress(Term):
    PROPOSED = "proposed", "Vorgeschlagen"
    RELEASED = "released", "Unterwegs"
    BOOKED = "booked", "Gebucht"
    RETURNED = "returned", "Zurückgekommen"
    REJECTED = "rejected", "Von der Bank abgewiesen"
    WITHDRAWN = "withdrawn", "Zurückgenommen"


class InstructionQuerySet(models.QuerySet["Instruction"]):
    def collected(self) -> Self:
        """Debits that a statement has shown and that have not come back."""
        return self.filter(direction=Direction.DEBIT, progress=Progress.BOOKED, entry__reversal=None)


class Instruction(models.Model):
    """One direct debit or transfer, from its proposal to the bank's answer."""

    direction = models.CharField("Art", max_length=10, choices=Direction.choices)
    progress = models.CharField(
        "Stand", max_length=10, choices=Progress.choices, default=Progress.PROPOSED.value
    )
    contract = models.ForeignKey(
        Contract, models.PROTECT, verbose_name="Vertrag", null=True, related_name="instructions"
    )
    sends_back = models.ForeignKey(BankLine, models.PROTECT, null=True, editable=False, related_name="+")
    mandate = models.ForeignKey(Mandate, models.PROTECT, verbose_name="Mandat", null=True, related_name="+")
    date = models.DateField("Ausführung am")
    total = EuroField("Betrag")
    name = models.CharField("Kontoinhaber", max_length=201)
    iban = models.CharField("IBAN", max_length=34)
    purpose = models.CharField("Verwendungszweck", max_length=140)
    batch = models.ForeignKey(
        Batch, models.PROTECT, verbose_name="SEPA-Datei", null=True, related_name="instructions"
    )
    end_to_end_id = models.CharField("Ende-zu-Ende-Referenz", max_length=35, blank=True, db_index=True)
    entry = models.OneToOneField(
        Entry, models.PROTECT, verbose_name="Buchung", null=True, related_name="instruction"
    )
    booked_on = models.DateField("Im Kontoauszug am", null=True)
    return_reason = models.CharField("Rückgabegrund", max_length=10, blank=True)
    # From when the mandate's 36 months ran before this debit, in case its file is withdrawn.
    mandate_unused_since = models.DateField(null=True, editable=False)
    # The clerk who decided to send a bank line back.
    ordered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False, related_name="+"
    )
    # Whether a second person confirmed this very payout.
    is_approved = models.BooleanField(default=False, editable=False)

    objects = InstructionQuerySet.as_manager()

    class Meta:
        verbose_name = "Zahlungsauftrag"
        verbose_name_plural = "Zahlungsaufträge"
        indexes = [
            models.Index(
                fields=["direction", "date"], condition=Q(progress=state), name=f"instruction_{state}"
            )
            for state in ("proposed", "released")
        ]
        constraints = [
            check("instruction_positive", Q(total__gt=0), "Ein Auftrag lautet auf einen Betrag über 0."),
            check(
                "instruction_released_in_batch",
                Q(progress="proposed", batch=None) | ~Q(progress="proposed") & Q(batch__isnull=False),
                "Nur ein freigegebener Auftrag steht in einer Datei.",
            ),
        ]

    def __str__(self) -> str:
        return f"{german.euro(self.total)} zum {german.day(self.date)}"

    @property
    def booked_amount(self) -> Decimal:
        """Returns the amount with the sign that it has on the statement."""
        return self.amount if self.direction == Direction.DEBIT else -self.amount

    @property
    def amount(self) -> Decimal:
        """Returns `total` as a plain number, for calculating."""
        return as_decimal(self.total)


class ApprovalQuerySet(models.QuerySet["Approval"]):
    def waiting(self) -> Self:
        return self.filter(confirmed=None)


class Approval(models.Model):
    """A second person's word on an account for payouts, on one refund, on an adjustment or on an entry.

    The entry is a cash payment that is to be reversed, or a credit moved from another customer.
    """

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="approvals")
    iban = models.CharField("IBAN", max_length=34)
    holder = models.CharField("Kontoinhaber", max_length=201, blank=True)
    amount = models.DecimalField("Betrag (€)", max_digits=12, decimal_places=2, null=True)
    entry = models.ForeignKey(Entry, models.PROTECT, null=True, editable=False, related_name="+")
    adjustment = models.OneToOneField(
        Adjustment, models.CASCADE, null=True, editable=False, related_name="approval"
    )
    reason = models.CharField("Grund der Prüfung", max_length=500, blank=True)
    asked_on = models.DateField("Seit")
    asked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Veranlasst von", null=True, related_name="+"
    )
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name="Entschieden von", null=True, related_name="+"
    )
    confirmed = models.BooleanField("Bestätigt", null=True)
    used = models.BooleanField(default=False, editable=False)

    objects = ApprovalQuerySet.as_manager()

    class Meta:
        verbose_name = "Bestätigung"
        verbose_name_plural = "Bestätigungen"
        constraints = [
            check(
                "approval_second_person",
                ~Q(confirmed=True, asked_by=F("decided_by")),
                "Bestätigen muss eine zweite Person.",
            )
        ]

    def __str__(self) -> str:
        if self.adjustment:
            return str(self.adjustment)
        if self.entry and self.amount is not None:
            what = "Rücknahme einer Barzahlung" if self.entry.kind == EntryKind.CASH else "Umbuchung"
            return f"{what} von {german.euro(self.amount)}"
        what = "Auszahlungen" if self.amount is None else f"Auszahlung von {german.euro(self.amount)}"
        return f"{what} auf das Konto …{self.iban[-4:]}"


class Collected(models.Model):
    """The part of an open item that a released debit asks for."""

    instruction = models.ForeignKey(Instruction, models.PROTECT, related_name="items")
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="collections")
    amount = models.DecimalField(max_digits=12, decimal_places=2)
    under_way = models.BooleanField(default=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["entry"], condition=Q(under_way=True), name="collected_once_at_a_time"
            )
        ]

    def __str__(self) -> str:
        return str(self.entry)
