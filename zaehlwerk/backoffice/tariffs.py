"""The price calculator, and a new version that starts from the last."""

from decimal import Decimal
from functools import cached_property
from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from zaehlwerk.billing.quotes import MOST_KWH, Enquiry, quote
from zaehlwerk.campaigns.models import Campaign
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.vocabulary import Commodity, Equipment, MeterKind, PriceUnit
from zaehlwerk.documents.letters import frozen
from zaehlwerk.tariffs import drafts
from zaehlwerk.tariffs.catalog import Catalog
from zaehlwerk.tariffs.components import set_component
from zaehlwerk.tariffs.models import Price, Tariff, TariffVersion
from zaehlwerk.tariffs.prices import Metering
from zaehlwerk.workflows.campaigns.publishing import earliest_day


class CalculatorForm(forms.Form):
    commodity = forms.Choice("Sparte", Commodity)
    kwh = forms.Count("kWh im Jahr", MOST_KWH)
    start = forms.Today("Ab")
    low_rate_kwh = forms.optional(forms.Count("Davon im Niedertarif (kWh)", MOST_KWH))
    meter = forms.Choice("Messart", MeterKind)
    equipment = forms.Choices("Ausstattung", {each: each.label for each in Equipment}, required=False)
    capacity_kw = forms.optional(forms.Number("Leistung (kW)", max_digits=8, decimal_places=3))
    with_drafts = forms.Tick("Mit den Preisen von Entwürfen rechnen")


class Calculator(FormPage):
    title, submit = "Preisrechner", "Berechnen"
    permission_required = "tariffs.view_tariff"
    template_name = "backoffice/calculator.html"
    form_class = CalculatorForm

    def process(self, form: CalculatorForm) -> HttpResponseBase:
        metering = Metering(form.meter, frozenset(form.equipment))
        enquiry = Enquiry(
            form.start,
            form.kwh,
            form.low_rate_kwh,
            metering,
            form.capacity_kw or Decimal(0),
        )
        catalog, supplier, quotes, refusals = (
            Catalog(with_drafts=form.with_drafts),
            Supplier.current(),
            [],
            [],
        )
        for tariff in catalog.tariffs.values():
            if tariff.commodity == form.commodity:
                try:
                    quotes.append(quote(tariff, enquiry, catalog, supplier))
                except Refusal as refusal:
                    refusals.append(str(refusal))
        offers = [
            (
                each,
                frozen(
                    {
                        "lines": each.lines,
                        "taxes": each.taxes,
                        "net": sum(tax.net for tax in each.taxes),
                        "gross": each.year.gross,
                    }
                ),
            )
            for each in sorted(quotes, key=lambda each: each.year.gross)
        ]
        return self.render_to_response(self.get_context_data(offers=offers, refusals=dict.fromkeys(refusals)))


class VersionForm(forms.Form):
    valid_from = forms.Day("Gültig ab")


class CopyVersion(FormPage):
    submit = "Kopieren und bearbeiten"
    intro = "Der neue Preisstand beginnt als Kopie des letzten. Vorgeschlagen ist der früheste zulässige Tag."
    permission_required = "tariffs.add_tariffversion"
    form_class = VersionForm

    @cached_property
    def tariff(self) -> Tariff:
        return get_object_or_404(Tariff, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return f"Neue Preise für {self.tariff}"

    def back_url(self) -> str:
        return reverse("admin:tariffs_tariff_change", args=[self.kwargs["pk"]])

    def get_initial(self) -> dict[str, Any]:
        return {"valid_from": earliest_day(Campaign(tariff=self.tariff), self.today)}

    def process(self, form: VersionForm) -> HttpResponseBase:
        version = drafts.copy_latest(self.tariff, form.valid_from)
        return self.done(
            "Die Preise sind kopiert.", reverse("admin:tariffs_tariffversion_change", args=[version.pk])
        )


class ComponentForm(forms.Form):
    name = forms.Line(
        "Bezeichnung", 80, help_text="Zum Beispiel Netzentgelt, Konzessionsabgabe oder Messstellenbetrieb."
    )
    unit = forms.Choice("Einheit", (PriceUnit.PER_KWH, PriceUnit.PER_YEAR))
    net = forms.Number("Netto", max_digits=12, decimal_places=6)


class AddComponent(FormPage):
    title = "Bestandteil eines Preises nachtragen"
    intro = (
        "Ein Bestandteil steckt schon in den Preisen und wird nur ausgewiesen; kein Betrag ändert sich. "
        "Dieselbe Bezeichnung und Einheit noch einmal berichtigt ihn."
    )
    permission_required = "tariffs.add_price"
    template_name = "backoffice/price_component.html"
    form_class = ComponentForm

    @cached_property
    def version(self) -> TariffVersion:
        return get_object_or_404(TariffVersion, pk=self.kwargs["pk"])

    def back_url(self) -> str:
        return reverse("backoffice:readiness")

    def process(self, form: ComponentForm) -> HttpResponseBase:
        set_component(self.version, Price(name=form.name, unit=form.unit, net=form.net))
        return self.done(f"„{form.name}“ ist eingetragen.", self.request.path)
