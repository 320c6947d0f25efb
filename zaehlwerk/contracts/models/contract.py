from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Prefetch, Q
from django.utils import timezone
from django.utils.functional import cached_property

from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models.parties import Party, PartyRole
from zaehlwerk.contracts.notice import Commitment, Notice
from zaehlwerk.core import german
from zaehlwerk.core.fields import LineField, day_field
from zaehlwerk.core.guards import NoOverlap, check, one_of
from zaehlwerk.core.models import MasterData, Supplier
from zaehlwerk.core.period import DAY, Period, months_from
from zaehlwerk.core.search_keys import SearchKey
from zaehlwerk.core.validators import validate_reference
from zaehlwerk.core.vocabulary import BillKind, Supply, Term, Weighting
from zaehlwerk.customers.models import Customer, SupplyPoint
from zaehlwerk.tariffs.models import Tariff, Terms

MAX_ANNUAL_KWH = 100_000_000
# § 40b EnWG allows a year; a backlog taken over from another system may be longer.
LONGEST_PERIOD = timedelta(days=3 * 366)
# Every month has this day.
LAST_DUE_DAY = 28
INTERVALS = {12: "jährlich", 6: "halbjährlich", 3: "vierteljährlich", 1: "monatlich"}


class EndReason(Term):
    ORDINARY = "ordinary", "Ordentliche Kündigung des Kunden"
    CHANGE = "change", "Kündigung wegen einer Änderung"
    CAUSE = "cause", "Kündigung des Kunden aus wichtigem Grund"
    MOVE = "move", "Auszug"
    RELOCATED = "relocated", "Umzug mit dem Vertrag"
    WITHDRAWAL = "withdrawal", "Widerruf"
    SUPPLIER = "supplier", "Ordentliche Kündigung des Versorgers"
    LIMITS = "limits", "Kündigung über den Grenzen des Tarifs"
    SUPPLIER_CAUSE = "supplier_cause", "Kündigung des Versorgers aus wichtigem Grund"
    DEFAULT = "default", "Kündigung wegen Zahlungsverzugs"
    EXPIRY = "expiry", "Ende der Ersatzversorgung"
    DEATH = "death", "Todesfall"
    RELET = "relet", "Ende des Leerstands"

    @property
    def is_customers_doing(self) -> bool:
        """Tells whether the customer caused the end.

        Leaving because the supplier changed the contract does not count.
        """
        return self in (
            EndReason.ORDINARY,
            EndReason.MOVE,
            EndReason.WITHDRAWAL,
            EndReason.SUPPLIER_CAUSE,
            EndReason.DEFAULT,
        )


# A contract that ended before it began ends on the eve of its start, with nothing left to bill.
_VOID = ~Q(end_reason="") & Q(
    supply_end__lt=F("supply_start"), billed_until=F("supply_end"), billed_until__isnull=False
)


def addressee_lookups(path: str = "") -> list[Any]:
    """Returns what to prefetch for the contracts at `path`, to know where their letters go."""
    parties = Party.objects.select_related("person").prefetch_related("person__consents")
    return [f"{path}customer__consents", Prefetch(f"{path}parties", parties, to_attr="party_list")]


class ContractQuerySet(models.QuerySet["Contract"]):
    def unfinished(self) -> Self:
        """Selects the contracts that still have days to bill."""
        return self.filter(Q(supply_end=None) | Q(billed_until=None) | Q(billed_until__lt=F("supply_end")))

    def supplied_from(self, day: date) -> Self:
        return self.exclude(supply_end__lt=day)

    def period_over_before(self, day: date) -> Self:
        return self.unfinished().filter(Q(next_cutoff__lt=day) | Q(supply_end__lt=day))

    def bill_deadline_before(self, day: date) -> Self:
        monthly = Q(interval_months=cycle.MONTHLY, next_cutoff__lt=day - cycle.time_to_bill(1, final=False))
        monthly &= Q(supply_end=None) | Q(supply_end__gt=F("next_cutoff"))
        usual = day - cycle.time_to_bill(cycle.YEARLY, final=False)
        return self.unfinished().filter(monthly | Q(next_cutoff__lt=usual) | Q(supply_end__lt=usual))

    def with_parties(self) -> Self:
        return self.with_addressees().prefetch_related(
            "supply_point__grid_operator", "tariff__terms__fees", "terms__fees"
        )

    def with_addressees(self) -> Self:
        return self.select_related("customer", "supply_point").prefetch_related(*addressee_lookups())

    def lock(self, ids: Iterable[int]) -> Self:
        """Locks the contracts, always in id order so that no deadlock arises.

        Whoever changes an account holds this lock.
        """
        return self.filter(pk__among=ids).select_for_update(of=["self"], no_key=True).order_by("pk")

    def locked(self, pk: int) -> "Contract":
        return self.lock([pk]).with_parties().get()


class Contract(MasterData):
    number = LineField("Vertragskonto", max_length=30, unique=True, validators=[validate_reference])
    search_key = SearchKey("number")
    customer = models.ForeignKey(Customer, models.PROTECT, verbose_name="Kunde", related_name="contracts")
    supply_point = models.ForeignKey(
        SupplyPoint, models.PROTECT, verbose_name="Verbrauchsstelle", related_name="contracts"
    )
    tariff = models.ForeignKey(Tariff, models.PROTECT, verbose_name="Tarif", related_name="contracts")
    household = models.BooleanField(
        "Haushaltskunde", default=True, help_text="Auch Gewerbe bis 10.000 kWh im Jahr (§ 3 EnWG)."
    )
    signed_on = day_field("Vertragsschluss", null=True, blank=True, help_text="Leer: der Lieferbeginn.")
    supply_start = day_field("Lieferbeginn")
    supply_end = day_field("Lieferende", null=True, blank=True)

    interval_months = models.PositiveSmallIntegerField("Turnus", choices=INTERVALS, default=cycle.YEARLY)
    billed_until = day_field("Abgerechnet bis", null=True, blank=True, editable=False)
    next_cutoff = day_field(
        "Nächste Abrechnung", db_index=True, help_text="Der letzte Tag des laufenden Abrechnungszeitraums."
    )
    weighting = models.CharField(
        "Gewichtung", max_length=12, choices=Weighting.choices, blank=True, help_text="Leer: die des Tarifs."
    )
    expected_kwh = models.PositiveIntegerField(
        "Erwarteter Jahresverbrauch (kWh)", validators=[MaxValueValidator(MAX_ANNUAL_KWH)]
    )
    prior_year_kwh = models.PositiveIntegerField(
        "Vorjahresverbrauch (kWh)",
        null=True,
        blank=True,
        validators=[MaxValueValidator(MAX_ANNUAL_KWH)],
        help_text="Vom Vorlieferanten oder aus dem Altsystem, für den Vergleich im ersten Jahr.",
    )

    terms = models.ForeignKey(
        Terms,
        models.PROTECT,
        verbose_name="Abweichende Bedingungen",
        null=True,
        editable=False,
        related_name="contracts",
    )
    # Prices that began by this day were the contract's from the outset; later ones need a notice.
    priced_at = models.DateField(default=timezone.localdate, editable=False)
    term_from = day_field("Laufzeit ab", null=True, editable=False)
    # What another system had agreed with this customer. Where they are empty, the tariff and its terms hold.
    term_until = day_field("Laufzeit bis", null=True, blank=True, editable=False)
    guarantee_until = day_field("Preisgarantie bis", null=True, blank=True, editable=False)
    guaranteed_prices_of = day_field("Preisstand der Garantie", null=True, blank=True, editable=False)
    due_day = models.PositiveSmallIntegerField(
        "Fälligkeitstag",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(LAST_DUE_DAY)],
        editable=False,
    )
    low_rate_percent = models.DecimalField(
        "Anteil NT (%)",
        max_digits=5,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(100)],
        help_text="Für eine Schätzung, solange kein Jahr abgelesen ist.",
    )
    withdrawal_until = day_field("Widerruflich bis", null=True, editable=False)
    end_reason = models.CharField(
        "Beendet durch", max_length=15, choices=EndReason.choices, blank=True, editable=False
    )
    notice_received_on = day_field("Kündigung eingegangen am", null=True, editable=False)
    # The address that letters go to once the customer has moved.
    forwarding = models.JSONField(null=True, editable=False)
    handed_over_on = day_field("Wohnung übergeben am", null=True, editable=False)
    # A letter has asked for the last day's reading, so the Schlussrechnung waits for it until then.
    reading_awaited_until = models.DateField(null=True, editable=False)
    is_vacancy = models.BooleanField("Versorgung bei Leerstand", default=False, editable=False)
    prepays_since = day_field("Vorauszahlung seit", null=True, editable=False)
    read_by_supplier = models.BooleanField(
        "Selbstablesung abgelehnt", default=False, help_text="Dann lesen wir kostenlos ab (§ 40a EnWG)."
    )
    informed_quarterly = models.BooleanField("Abrechnungsinformation vierteljährlich", default=False)
    informed_on = models.DateField(default=timezone.localdate, editable=False)

    objects = ContractQuerySet.as_manager()

    class Meta:
        verbose_name = "Vertrag"
        verbose_name_plural = "Verträge"
        ordering = ["number"]
        constraints = [
            one_of("weighting", Weighting, "contract_weighting", blank=True),
            check(
                "contract_interval", Q(interval_months__in=list(INTERVALS)), "Der Turnus ist 1, 3, 6 oder 12."
            ),
            check(
                "contract_order",
                Q(supply_end=None) | Q(supply_end__gte=F("supply_start")) | _VOID,
                "Das Lieferende kann nicht vor dem Lieferbeginn liegen.",
            ),
            check(
                "contract_cutoff",
                Q(next_cutoff__gte=F("supply_start"))
                & (Q(billed_until=None) | Q(next_cutoff__gt=F("billed_until"))),
                "Die nächste Abrechnung muss einen noch nicht abgerechneten Liefertag umfassen.",
            ),
            check(
                "contract_billed_within_supply",
                _VOID
                | Q(billed_until=None)
                | Q(billed_until__gte=F("supply_start"))
                & (Q(supply_end=None) | Q(billed_until__lte=F("supply_end"))),
                "Abgerechnete Tage müssen in der Lieferzeit liegen.",
            ),
            NoOverlap(
                name="contract_one_at_a_time",
                owner="supply_point",
                start="supply_start",
                end="supply_end",
                violation_error_message=(
                    "In dieser Zeit läuft an der Verbrauchsstelle schon ein anderer Vertrag."
                ),
            ),
        ]

    def __str__(self) -> str:
        return self.number

    def clean(self) -> None:
        errors = self._date_errors() if self.supply_start and self.next_cutoff else {}
        both_chosen = hasattr(self, "tariff") and hasattr(self, "supply_point")
        if both_chosen and self.tariff.commodity != self.supply_point.commodity:
            errors["tariff"] = "Tarif und Verbrauchsstelle gehören zu verschiedenen Sparten."
        if errors:
            raise ValidationError(errors)

    def _date_errors(self) -> dict[str, str]:
        errors = {}
        if self.supply_end and self.supply_end < self.supply_start and not self.end_reason:
            errors["supply_end"] = f"Das liegt vor dem Lieferbeginn am {german.day(self.supply_start)}."
        elif self.supply_end and self.billed_until and self.supply_end < self.billed_until:
            errors["supply_end"] = (
                f"Der Vertrag ist schon bis zum {german.day(self.billed_until)} abgerechnet."
            )
        first_day = german.day(self.unbilled_from)
        if self.next_cutoff < self.unbilled_from:
            errors["next_cutoff"] = f"Das liegt vor dem ersten noch abzurechnenden Tag, dem {first_day}."
        elif min(self.next_cutoff, self.supply_end or date.max) - self.unbilled_from > LONGEST_PERIOD:
            errors["next_cutoff"] = (
                f"Der Zeitraum ab dem {first_day} wäre länger als drei Jahre. "
                "Bitte das Datum prüfen oder „Abgerechnet bis“ angeben."
            )
        return errors

    @property
    def unbilled_from(self) -> date:
        return self.billed_until + DAY if self.billed_until else self.supply_start

    @property
    def is_finished(self) -> bool:
        return self.supply_end is not None and self.billed_until == self.supply_end

    @property
    def open_period(self) -> Period:
        return Period(self.unbilled_from, min(self.next_cutoff, self.supply_end or date.max))

    @property
    def next_bill_kind(self) -> BillKind:
        return cycle.bill_kind(self.open_period.end, self.interval_months, self.supply_start, self.supply_end)

    @property
    def bill_deadline(self) -> date:
        end = self.open_period.end
        return end + cycle.time_to_bill(self.interval_months, final=end == self.supply_end)

    @property
    def day_weighting(self) -> Weighting:
        return Weighting(self.weighting or self.tariff.weighting)

    @property
    def commitment(self) -> Commitment:
        return Commitment(
            supply=Supply(self.tariff.supply),
            signed_on=self.signed_on or self.supply_start,
            supply_start=self.term_start,
            consumer=not self.customer.is_business,
            notice=Notice(self.tariff.notice_weeks, self.tariff.notice_months),
            first_term_months=self.tariff.first_term_months,
            renewal_months=self.tariff.renewal_months,
            household=self.household,
            move_notice=Notice(self.tariff.move_notice_weeks),
            term_until=self.term_until,
        )

    @property
    def term_start(self) -> date:
        """Returns the first day of the term.

        That is later than the start of supply after a change of tariff, and earlier after a move.
        """
        return self.term_from or self.supply_start

    @property
    def guaranteed_until(self) -> date | None:
        months = self.tariff.guarantee_months
        return self.guarantee_until or (months_from(self.term_start, months).end if months else None)

    @property
    def guaranteed_days(self) -> Period | None:
        """Returns the days in which no change of prices binds. The prices of the first of them hold."""
        first = self.guaranteed_prices_of or max(self.priced_at, self.term_start)
        last = self.guaranteed_until
        return Period(first, last) if last and first <= last else None

    @property
    def terms_in_force(self) -> Terms:
        return self.terms or self.tariff.terms

    def land(self, supplier: Supplier) -> str:
        return self.supply_point.state or supplier.state

    @cached_property
    def dunning_stage(self) -> str | None:
        return self.cases.filter(closed_on=None).values_list("stage", flat=True).first()

    @cached_property
    def awaited_restoration(self) -> date | None:
        """Returns the day of an order to restore the supply that nobody has reported as done."""
        return self.restorations.filter(restored_on=None).values_list("ordered_on", flat=True).first()

    @cached_property
    def has_credit(self) -> bool:
        return self.entries.filter(open__lt=0).exists()

    @property
    def postal_address(self) -> Customer | SupplyPoint:
        return self.customer if self.customer.street else self.supply_point

    # Prefetching skips a property unless it is Django's own kind of cached one.
    @cached_property
    def party_list(self) -> list[Party]:
        return list(self.parties.select_related("person"))

    def partners_on(self, day: date) -> list[Customer]:
        """Returns all who are liable: the customer first."""
        others = (each for each in self.party_list if each.role == PartyRole.PARTNER and each.holds_on(day))
        return [self.customer, *(each.person for each in others)]

    def names_on(self, day: date) -> str:
        return german.listed([each.full_name for each in self.partners_on(day)])

    def recipient_on(self, day: date) -> Party | None:
        found = (each for each in self.party_list if each.role == PartyRole.RECIPIENT and each.holds_on(day))
        return next(found, None)

    def addressee_on(self, day: date) -> Customer:
        recipient = self.recipient_on(day)
        return recipient.person if recipient else self.customer
