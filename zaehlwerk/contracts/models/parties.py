"""The people around a contract, besides its customer."""

from datetime import date
from typing import Self

from django.db import models
from django.db.models import F, Q

from zaehlwerk.core import german
from zaehlwerk.core.fields import IbanField, LineField, day_field
from zaehlwerk.core.guards import check, one_of
from zaehlwerk.core.vocabulary import Term
from zaehlwerk.customers.models import Customer


class PartyRole(Term):
    PARTNER = "partner", "Weiterer Vertragspartner"
    RECIPIENT = "recipient", "Postempfänger"
    PAYER = "payer", "Zahler"


class Capacity(Term):
    """Why somebody gets a customer's post."""

    GUARDIAN = "guardian", "Betreuung"
    MANAGER = "manager", "Hausverwaltung"
    ADMINISTRATOR = "administrator", "Insolvenzverwaltung"
    ESTATE = "estate", "Nachlass"
    PROXY = "proxy", "Vollmacht"


class PartyQuerySet(models.QuerySet["Party"]):
    def holding_on(self, day: date) -> Self:
        return self.filter(since__lte=day).exclude(until__lt=day)

    def with_insight(self, day: date) -> Self:
        """Selects those who may see the contract in the portal. Paying for it gives no such right."""
        return self.holding_on(day).exclude(role=PartyRole.PAYER)


class Party(models.Model):
    contract = models.ForeignKey(
        "contracts.Contract", models.PROTECT, verbose_name="Vertrag", related_name="parties"
    )
    person = models.ForeignKey(Customer, models.PROTECT, verbose_name="Person", related_name="parties")
    role = models.CharField("Rolle", max_length=10, choices=PartyRole.choices)
    capacity = models.CharField("Als", max_length=15, choices=Capacity.choices, blank=True)
    since = day_field("Ab")
    until = day_field("Bis", null=True, blank=True)
    reference = LineField("Aktenzeichen", max_length=40, blank=True)
    iban = IbanField("IBAN", max_length=34, blank=True, db_index=True)

    objects = PartyQuerySet.as_manager()

    class Meta:
        verbose_name = "Beteiligte Person"
        verbose_name_plural = "Beteiligte Personen"
        ordering = ["since", "id"]
        constraints = [
            one_of("role", PartyRole, "party_role"),
            check(
                "party_order",
                Q(until=None) | Q(until__gte=F("since")),
                "Das Ende kann nicht vor dem Beginn liegen.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.title}: {self.person.full_name}, {self.days}"

    @property
    def title(self) -> str:
        capacity = f" ({self.get_capacity_display()})" if self.capacity else ""
        return f"{self.get_role_display()}{capacity}"

    @property
    def days(self) -> str:
        return f"ab {german.day(self.since)}" + (f" bis {german.day(self.until)}" if self.until else "")

    def holds_on(self, day: date) -> bool:
        return self.since <= day <= (self.until or date.max)
