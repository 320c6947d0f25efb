from django.db import models
from django.db.models import Exists, OuterRef, Q

from zaehlwerk.campaigns.timing import ChangeRule
from zaehlwerk.contracts.models import Contract, ContractQuerySet
from zaehlwerk.core import german
from zaehlwerk.core.fields import EuroField
from zaehlwerk.core.vocabulary import Supply, Term
from zaehlwerk.documents.models import Document
from zaehlwerk.tariffs.models import Tariff, TariffVersion, Terms


class Subject(Term):
    PRICES = "prices", "Preise"
    TERMS = "terms", "Bedingungen"
    LEVIES = "levies", "Steuern und Umlagen"


class Campaign(models.Model):
    """A published change of a tariff."""

    tariff = models.ForeignKey(Tariff, models.PROTECT, verbose_name="Tarif", related_name="campaigns")
    subject = models.CharField("Gegenstand", max_length=10, choices=Subject.choices)
    valid_from = models.DateField("Gültig ab")
    version = models.OneToOneField(TariffVersion, models.PROTECT, null=True, related_name="campaign")
    old_terms = models.ForeignKey(Terms, models.PROTECT, null=True, related_name="+")
    terms = models.ForeignKey(Terms, models.PROTECT, null=True, related_name="campaigns")
    cause = models.TextField("Anlass und Voraussetzungen")
    published_on = models.DateField("Veröffentlicht am")
    passes_on_levies = models.BooleanField(default=False)
    needs_notice = models.BooleanField(default=True)
    moves_installments = models.BooleanField(default=False)

    class Meta:
        verbose_name = "Tarifänderung"
        verbose_name_plural = "Tarifänderungen"
        ordering = ["-valid_from"]
        constraints = [
            models.UniqueConstraint(fields=["tariff", "subject", "valid_from"], name="campaign_once")
        ]

    def __str__(self) -> str:
        return f"{self.tariff}: {self.get_subject_display()} ab {german.day(self.valid_from)}"

    @property
    def rule(self) -> ChangeRule:
        tariff, supply = self.tariff, Supply(self.tariff.supply)
        if self.subject == Subject.TERMS:
            return ChangeRule(supply, tariff.terms_weeks, tariff.terms_on_first)
        return ChangeRule(supply, tariff.change_weeks, tariff.change_on_first)

    @property
    def by_letter(self) -> bool:
        """Tells whether the change must be announced by letter (§ 5(2) GVV)."""
        return self.tariff.change_by_letter or self.tariff.supply != Supply.SPECIAL

    def not_yet_told(self) -> ContractQuerySet:
        contracts = Contract.objects.filter(tariff=self.tariff_id).supplied_from(self.valid_from).unfinished()
        if self.subject == Subject.TERMS:
            contracts = contracts.filter(
                Q(terms=self.old_terms_id) | Q(terms=None, tariff__terms=self.old_terms_id)
            )
        else:
            contracts = contracts.filter(priced_at__lt=self.valid_from)
        return contracts.filter(~Exists(self.bindings.filter(contract=OuterRef("pk"))))


class BindingState(Term):
    ANNOUNCED = "announced", "Schreiben noch nicht versandt"
    BINDING = "binding", "Gilt"
    VOID = "void", "Gilt nicht"


class Binding(models.Model):
    """From which day a change holds for one contract."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, verbose_name="Änderung", related_name="bindings")
    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name="Vertrag", related_name="bindings")
    standing = models.CharField("Stand", max_length=10, choices=BindingState.choices)
    starts_on = models.DateField("Ab")
    remark = models.CharField("Grund", max_length=100, blank=True)
    notice = models.ForeignKey(
        Document, models.PROTECT, verbose_name="Schreiben", null=True, related_name="+"
    )
    installment = EuroField("Neuer Abschlag", null=True)

    class Meta:
        verbose_name = "Geltung einer Änderung"
        verbose_name_plural = "Geltung je Vertrag"
        indexes = [
            models.Index(fields=["contract"], condition=Q(standing="announced"), name="binding_announced")
        ]
        constraints = [models.UniqueConstraint(fields=["campaign", "contract"], name="binding_once")]

    def __str__(self) -> str:
        return f"{self.campaign.get_subject_display()} ab {german.day(self.starts_on)}"
