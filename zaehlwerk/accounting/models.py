from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models import Q

from zaehlwerk.core import german
from zaehlwerk.core.guards import check
from zaehlwerk.core.models import MasterData
from zaehlwerk.core.vocabulary import Term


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

    class Meta:
        verbose_name = verbose_name_plural = "DATEV-Mandant"
        constraints = [check("client_only_one", Q(id=1), "Es gibt nur einen Mandanten.")]

    def __str__(self) -> str:
        return f"Mandant {self.number}"
