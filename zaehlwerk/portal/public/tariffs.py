"""The start page, the price sheets and the calculator."""

from contextlib import suppress
from functools import cached_property
from typing import Any

from django import forms as django_forms
from django.core.cache import cache
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from zaehlwerk.billing.quotes import Enquiry, Quote, quote
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.downloads import pdf_response
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.vocabulary import Commodity, RegisterName
from zaehlwerk.portal import fields
from zaehlwerk.portal.pages import Page
from zaehlwerk.portal.public.offers import Offer, offers
from zaehlwerk.reports.price_sheets import price_sheet_pdf
from zaehlwerk.workflows.lifecycle import admission

PDF_KEPT_SECONDS = 600


class EnquiryForm(forms.Form):
    sparte = forms.Choice(
        "Was brauchen Sie?", Commodity, widget=django_forms.RadioSelect, initial="electricity"
    )
    kwh = fields.Kwh(
        "Jahresverbrauch in kWh",
        help_text=(
            "Steht auf Ihrer letzten Rechnung. Zwei Personen brauchen etwa 2.500 kWh Strom, "
            "ein Haus etwa 20.000 kWh Gas."
        ),
    )


class FullEnquiryForm(EnquiryForm):
    nt = forms.optional(
        fields.Kwh("Davon im Niedertarif (NT)", help_text="Nur bei Stromzählern mit HT und NT.")
    )

    def clean_nt(self) -> int | None:
        low = self.nt
        if low and low > self.cleaned_data.get("kwh", low):
            raise ValidationError("Das ist mehr als der ganze Jahresverbrauch.")
        return low


class Start(Page):
    title = "Strom und Gas"
    template_name = "portal/start.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(form=EnquiryForm(), **kwargs)


class Tariffs(Page):
    title = "Tarife und Preise"
    template_name = "portal/tariffs.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(offers=offers(self.today), **kwargs)


class TariffPage(Page):
    @cached_property
    def offer(self) -> Offer:
        for offer in offers(self.today):
            if offer.tariff.code == self.kwargs["code"]:
                return offer
        raise Http404


class PriceSheet(TariffPage):
    """Announced prices (§ 5(2) GVV) and earlier ones (§ 38(3) EnWG) are listed too."""

    template_name = "portal/tariff.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.title = self.offer.tariff.name
        versions = self.offer.tariff.versions.filter(is_draft=False).order_by("-valid_from")
        return super().get_context_data(offer=self.offer, versions=versions, **kwargs)


class PriceSheetFile(TariffPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        version = get_object_or_404(self.offer.tariff.versions, pk=kwargs["version"], is_draft=False)
        # Laying it out takes too long to do for every visitor.
        key = f"price-sheet:{version.pk}:{self.today}"
        pdf: Any = cache.get_or_set(key, lambda: price_sheet_pdf(version, self.today), PDF_KEPT_SECONDS)
        return pdf_response(pdf, f"Preisblatt_{version.tariff.code}_{version.valid_from}.pdf")


class Calculator(Page):
    title = "Preisrechner"
    template_name = "portal/calculator.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = FullEnquiryForm(self.request.GET if "kwh" in self.request.GET else None)
        found = self._quotes(form.sparte, form.kwh, form.nt) if form.is_valid() else None
        return super().get_context_data(form=form, quotes=found, **kwargs)

    def _quotes(self, sparte: Commodity, kwh: int, nt: int | None) -> list[tuple[Offer, Quote]]:
        found, low = [], nt if sparte is Commodity.ELECTRICITY else None
        for offer in offers(self.today):
            fits = bool(offer.registers & {RegisterName.LOW, None}) if low else not offer.needs_two_registers
            is_over = any(admission.exceeded(offer.tariff, kwh, None))
            if offer.tariff.commodity == sparte and offer.can_be_ordered and fits and not is_over:
                with suppress(Refusal):
                    found.append(
                        (
                            offer,
                            quote(offer.tariff, Enquiry(self.today, kwh, low), offer.catalog, self.supplier),
                        )
                    )
        return sorted(found, key=lambda pair: pair[1].year.gross)
