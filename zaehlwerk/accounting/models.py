from datetime import date

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models import Q

from zaehlwerk.core import german
from zaehlwerk.core.guards import check
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.vocabulary import Term

# The BU-Schlüssel that switches an account's automatic VAT off.
AUTOMATIC_OFF = "40"
# DATEV's debtors begin with these digits, and its creditors with 7 to 9.
_DEBTOR_DIGITS = "123456"


class Purpose(Term):
    RECEIVABLES = "receivables", "Sammeldebitor"
    BANK = "bank", "Bankverrechnung"
    CASH = "cash", "Kasse"
    ADVANCES = "advances", "Erhaltene Abschläge"
    ELECTRICITY = "electricity", "Erlöse Strom"
    GAS = "gas", "Erlöse Gas"
    FEES = "fees", "Pauschalen"
    INTEREST = "interest", "Zinsen"
    INTEREST_PAID = "interest_paid", "Zinsen auf Sicherheiten"
    WRITE_OFFS = "write_offs", "Forderungsverluste"
    DEPOSITS = "deposits", "Sicherheitsleistungen"
    VAT = "vat", "Umsatzsteuer"
    TAKEOVER = "takeover", "Übernahme aus dem Altsystem"
    GOODWILL = "goodwill", "Kulanz"
    CHARGES = "charges", "Sonstige Leistungen"
    UNBILLED = "unbilled", "Forderungen aus der Abgrenzung"
    VAT_NOT_DUE = "vat_not_due", "Umsatzsteuer nicht fällig"


class Account(MasterData):
    purpose = models.CharField("Zweck", max_length=15, choices=Purpose.choices)
    vat_rate = models.DecimalField("USt.-Satz (%)", max_digits=4, decimal_places=2, default=0)
    number = models.PositiveIntegerField(
        "Konto", validators=[MinValueValidator(1), MaxValueValidator(999_999_999)]
    )
    tax_key = models.CharField(
        "BU-Schlüssel",
        max_length=4,
        blank=True,
        validators=[RegexValidator(r"\A[0-9]+\Z", "Bitte nur Ziffern angeben.")],
        help_text="40 bei einem Automatikkonto: Zählwerk bucht die Umsatzsteuer selbst.",
    )

    class Meta:
        verbose_name = "Sachkonto"
        verbose_name_plural = "Sachkonten"
        ordering = ["purpose", "-vat_rate"]
        constraints = [models.UniqueConstraint(fields=["purpose", "vat_rate"], name="account_once")]

    def __str__(self) -> str:
        return f"{self.number} {self.get_purpose_display()}"

    def clean(self) -> None:
        client = Client.objects.first()
        if client and self.number and not self.fits(client.account_length):
            raise ValidationError(
                {"number": f"Die Sachkontenlänge ist {client.account_length}. {client.length_rule}"}
            )

    def fits(self, account_length: int) -> bool:
        """Tells whether the number has the right length.

        A Sachkonto has as many digits as the Sachkontenlänge says, and a debtor has one more.
        """
        digits = str(self.number)
        if self.purpose == Purpose.RECEIVABLES and len(digits) == account_length + 1:
            return digits[0] in _DEBTOR_DIGITS
        return len(digits) == account_length


class Client(MasterData):
    """The supplier as DATEV knows it."""

    id = models.SmallIntegerField(primary_key=True, default=1, editable=False)
    adviser_number = models.PositiveIntegerField(
        "Beraternummer", validators=[MinValueValidator(1001), MaxValueValidator(9_999_999)]
    )
    number = models.PositiveIntegerField(
        "Mandantennummer", validators=[MinValueValidator(1), MaxValueValidator(99_999)]
    )
    first_month = models.PositiveSmallIntegerField(
        "Das Wirtschaftsjahr beginnt im", default=1, choices=list(enumerate(german.MONTHS, 1))
    )
    account_length = models.PositiveSmallIntegerField(
        "Sachkontenlänge", default=4, validators=[MinValueValidator(4), MaxValueValidator(8)]
    )
    posts_gross = models.BooleanField(
        "Brutto auf Automatikkonten buchen",
        default=False,
        help_text=(
            "DATEV errechnet die Umsatzsteuer dann selbst, und der Schlüssel 40 entfällt. Jedes Sachkonto "
            "mit Steuersatz muss dafür ein Automatikkonto sein oder seinen Steuerschlüssel tragen. "
            "Ohne Haken bucht Zählwerk Netto und Steuer getrennt."
        ),
    )

    class Meta:
        verbose_name = verbose_name_plural = "DATEV-Mandant"
        constraints = [check("client_only_one", Q(id=1), "Es gibt nur einen Mandanten.")]

    def __str__(self) -> str:
        return f"Mandant {self.number}"

    @property
    def length_rule(self) -> str:
        return (
            f"Ein Sachkonto hat {self.account_length} Stellen; ein Debitor hat {self.account_length + 1} "
            "und beginnt mit 1 bis 6."
        )


class EarlierClosing(models.Model):
    """Marks the months that were closed before money paid ahead was taxed and rows had a Leistungsdatum.

    Their journals must keep matching the files that the tax adviser has. Only an upgrade writes this row.
    """

    last_day = models.DateField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"Abgeschlossen bis {german.day(self.last_day)}"

    @classmethod
    def until(cls) -> date:
        return cls.objects.values_list("last_day", flat=True).first() or date.min


class BookedOpening(models.Model):
    """A part of the opening balances that a closed month has passed to the general ledger."""

    month = models.DateField(db_index=True)
    purpose = models.CharField(max_length=15, choices=Purpose.choices)
    vat_rate = models.DecimalField(max_digits=7, decimal_places=5)
    amount = models.DecimalField(max_digits=15, decimal_places=2)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.get_purpose_display()}, {german.month(self.month)}"
