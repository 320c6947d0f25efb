from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, format_html_join

from zaehlwerk.core import german
from zaehlwerk.core.clerks.admins import Inline, MasterDataAdmin, RecordInline, figure, link
from zaehlwerk.core.clerks.logged_corrections import CONTRACTS_REST_ON_IT, CorrectableAdmin
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.tariffs.catalog import load_rates, price_rule
from zaehlwerk.tariffs.drafts import starts_as_draft
from zaehlwerk.tariffs.models import (
    Bonus,
    ComparisonGroup,
    Fee,
    FuelMix,
    Origin,
    Price,
    StatutoryRate,
    Tariff,
    TariffVersion,
    Terms,
)
from zaehlwerk.tariffs.overrides import overridden
from zaehlwerk.tariffs.price_sheet import condition_text, with_vat
from zaehlwerk.tariffs.rate_forms import StatutoryRateForm


class FeeInline(Inline):
    model = Fee


@admin.register(Terms)
class TermsAdmin(CorrectableAdmin):
    needs_reason = ("code", "installments", "due_day")
    correction_advice = CONTRACTS_REST_ON_IT
    list_display = ("code", "installments", "due_day", "day_basis", "default_interest")
    inlines = [FeeInline]

    def is_relied_on(self, obj: Terms) -> bool:
        return obj.in_use


@admin.display(description="Preisblatt")
def price_sheet(version: TariffVersion) -> str:
    return link(reverse("backoffice:price_sheet", args=[version.pk]), "PDF") if version.pk else "–"


@admin.display(description="Stand")
def version_state(version: TariffVersion) -> str:
    if version.is_draft:
        return link(
            reverse("backoffice:publish_prices", args=[version.pk]), "Entwurf: prüfen und veröffentlichen"
        )
    return (
        "Veröffentlicht" if version.pk else "Hat der Tarif schon Preise und Verträge, wird dies ein Entwurf."
    )


class BonusInline(Inline):
    model = Bonus


class VersionInline(RecordInline):
    model = TariffVersion
    fields = readonly_fields = ("prices_from", version_state, price_sheet)

    @admin.display(description="Preise")
    def prices_from(self, version: TariffVersion) -> str:
        return link(reverse("admin:tariffs_tariffversion_change", args=[version.pk]), version)


@admin.register(Tariff)
class TariffAdmin(CorrectableAdmin):
    # The limits concern only new orders.
    needs_reason = (
        "weighting",
        "notice_weeks",
        "notice_months",
        *(name for title, names in Tariff.GROUPS.items() if title != "Grenzen" for name in names),
    )
    correction_advice = CONTRACTS_REST_ON_IT
    list_display = ("name", "code", "commodity", "supply", "terms", "levies", "new_prices")
    list_select_related = ("terms",)
    search_fields = ("name", "code")
    inlines = [VersionInline, BonusInline]
    fieldsets = [
        (
            None,
            {
                "fields": (
                    "code",
                    "name",
                    "commodity",
                    "supply",
                    "weighting",
                    "levies",
                    "terms",
                    "new_prices",
                    "change_terms",
                    "law",
                )
            },
        ),
        ("Kündigung", {"fields": ("notice_weeks", "notice_months")}),
        *((title, {"fields": fields}) for title, fields in Tariff.GROUPS.items()),
        ("Kalkulation", {"fields": ("reviewed_on",)}),
    ]

    def get_readonly_fields(self, request: HttpRequest, obj: Tariff | None = None) -> tuple[str, ...]:
        return (
            "new_prices",
            "change_terms",
            "law",
            *(Tariff.FIXED_ONCE_IN_USE if obj and obj.in_use else ()),
        )

    def is_relied_on(self, obj: Tariff) -> bool:
        return obj.in_use

    @admin.display(description="Neue Preise")
    def new_prices(self, tariff: Tariff) -> str | None:
        if not tariff.pk:
            return None
        if tariff.versions.exists():
            return link(reverse("backoffice:copy_version", args=[tariff.pk]), "Letzten Preisstand kopieren")
        return link(
            f"{reverse('admin:tariffs_tariffversion_add')}?tariff={tariff.pk}", "Erste Preise eintragen"
        )

    @admin.display(description="Neue Bedingungen")
    def change_terms(self, tariff: Tariff) -> str | None:
        return (
            link(reverse("backoffice:publish_terms", args=[tariff.pk]), "Bedingungen ändern")
            if tariff.in_use
            else None
        )

    @admin.display(description="Das Gesetz geht vor")
    def law(self, tariff: Tariff) -> str:
        notes = format_html_join("", "<p>{}</p>", zip(overridden(tariff))) if tariff.pk else ""
        return notes or "Keine Einstellung ist überholt."


class UntilBinding:
    """Allows changes only to prices that no contract relies on."""

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and obj.is_binding) and request.user.has_perm("tariffs.change_tariffversion")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)


class PriceInline(UntilBinding, Inline):
    model = Price
    min_num = 1
    fields = (
        "name", "unit", "net", "gross", "included", "concession_fee", "register", "meter", "equipment",
        "from_kwh", "to_kwh", "above_kw",
    )  # fmt: skip
    readonly_fields = ("shown_net", "gross", "condition")

    class Media:
        js = ["gross_preview.js"]

    def get_fields(self, request: HttpRequest, obj: TariffVersion | None = None) -> Any:
        if self.has_change_permission(request, obj):
            return self.fields
        return "name", "condition", "unit", "shown_net", "gross", "included", "concession_fee"

    def get_formset(self, request: HttpRequest, obj: TariffVersion | None = None, **kwargs: Any) -> Any:
        rates = load_rates()
        self.vat = (
            rates.vat(Commodity(obj.tariff.commodity), obj.valid_from)
            if obj and obj.pk
            else rates.standard_vat(timezone.localdate())
        )
        return super().get_formset(request, obj, **kwargs)

    @admin.display(description="Gilt für")
    def condition(self, price: Price) -> str:
        if price.pk is None:
            return ""
        parts = price.get_equipment_display(), condition_text(price_rule(price))
        return ", ".join(filter(None, parts)) or "alle"

    @admin.display(description="Netto")
    def shown_net(self, price: Price) -> str:
        return "–" if price.net is None else german.number(price.net, 2)

    @admin.display(description="Brutto")
    def gross(self, price: Price) -> str:
        shown = "–" if price.net is None else german.number(with_vat(price.net, self.vat), 2)
        return format_html('<output data-vat-permille="{}">{}</output>', int(10 * self.vat), shown)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)


@admin.register(TariffVersion)
class TariffVersionAdmin(UntilBinding, MasterDataAdmin):
    list_display = ("tariff", "valid_from", version_state, price_sheet)
    list_filter = ("tariff", "is_draft")
    list_select_related = ("tariff",)
    fields = ("tariff", "valid_from", "storage_levy_passed_on", version_state, price_sheet)
    inlines = [PriceInline]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[Any, ...]:
        return (version_state, price_sheet, *(["tariff"] if obj else []))

    def save_model(self, request: HttpRequest, obj: TariffVersion, form: Any, change: bool) -> None:
        if not change:
            obj.is_draft = starts_as_draft(obj.tariff)
        super().save_model(request, obj, form, change)


@admin.register(StatutoryRate)
class StatutoryRateAdmin(MasterDataAdmin):
    form = StatutoryRateForm
    list_display = ("code", "valid_from", "valid_to", figure("value", "Satz"), "source")
    list_filter = ("code",)


@admin.register(ComparisonGroup)
class ComparisonGroupAdmin(MasterDataAdmin):
    list_display = ("name", "commodity", "annual_kwh")


class OriginInline(Inline):
    model = Origin


@admin.register(FuelMix)
class FuelMixAdmin(MasterDataAdmin):
    list_display = ("__str__", "scope", figure("co2_g", "CO₂ (g/kWh)"))
    list_select_related = ("tariff",)
    inlines = [OriginInline]
