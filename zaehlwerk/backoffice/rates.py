"""One page for a year's statutory rates."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.forms import BoundField
from django.http import Http404, HttpResponseBase
from django.urls import reverse

from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.asking_back import Confirmation
from zaehlwerk.core.clerks.downloads import pdf_response
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.documents.archive import render
from zaehlwerk.tariffs import yearly_rates
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.rate_forms import ask_about_jumps
from zaehlwerk.tariffs.rates import RateCode, RateTable
from zaehlwerk.tariffs.yearly_rates import YearlyRate
from zaehlwerk.workflows.campaigns import levy_preview


@dataclass(frozen=True, slots=True)
class RateRow:
    field: BoundField
    unit: str
    before: Decimal
    state: str


class YearRatesForm(forms.Form):
    """Shows the rates that are settled. A field that is empty or unchanged stores nothing."""

    confirmed = Confirmation()

    def __init__(self, *args: Any, year: int, rates: RateTable, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.rates, self.yearly = rates, yearly_rates.rates_of(year)
        for name, rate in self.yearly.items():
            is_base_rate = rate.code is RateCode.BASE_RATE
            self.fields[name] = forms.Number(
                f"{rate.code.label} ab {german.day(rate.valid_from)}" if is_base_rate else rate.code.label,
                required=False,
                initial=rates.value(rate.code, rate.valid_from) if rate.is_settled(rates) else None,
                min_value=None if is_base_rate else 0,
                max_digits=9,
                decimal_places=5,
            )

    @property
    def new_rates(self) -> dict[YearlyRate, Decimal]:
        return {
            rate: self.cleaned_data[name]
            for name, rate in self.yearly.items()
            if name in self.changed_data and self.cleaned_data.get(name) is not None
        }

    def clean(self) -> None:
        ask_about_jumps(self, [(rate.code, rate.valid_from, value) for rate, value in self.new_rates.items()])

    def rows(self) -> list[RateRow]:
        return [
            RateRow(
                self[name],
                rate.code.unit,
                self.rates.value(rate.code, rate.valid_from - DAY),
                self._state(rate),
            )
            for name, rate in self.yearly.items()
        ]

    def _state(self, rate: YearlyRate) -> str:
        if rate.is_settled(self.rates):
            return "eingetragen" if rate.valid_to else "gilt bis zu einer Änderung"
        return "Platzhalter der Demo" if self.rates.is_stand_in(rate.code, rate.valid_from) else "fehlt"


class YearRates(FormPage):
    permission_required = "tariffs.view_statutoryrate"
    permission_to_post = "tariffs.add_statutoryrate"
    template_name = "backoffice/year_rates.html"
    form_class = YearRatesForm

    @cached_property
    def rates(self) -> RateTable:
        return load_rates()

    @property
    def years(self) -> range:
        return range(self.today.year - 1, self.today.year + 2)

    @cached_property
    def year(self) -> int:
        asked = self.request.GET.get("jahr")
        if asked is None:
            return yearly_rates.year_to_enter(self.rates, self.today)
        if asked not in map(str, self.years):
            raise Http404
        return int(asked)

    def get_title(self) -> str:
        return f"Gesetzliche Sätze für {self.year}"

    def back_url(self) -> str:
        return f"{reverse('backoffice:year_rates')}?jahr={self.year}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"year": self.year, "rates": self.rates}

    def process(self, form: YearRatesForm) -> str | HttpResponseBase:
        new_rates, new_year = form.new_rates, date(self.year, 1, 1)
        if self.wish == "preview":
            effects = levy_preview.effects(new_rates, new_year, self.today)
            return self.render_to_response(self.get_context_data(form=form, effects=effects))
        if self.wish.startswith("letter:"):
            tariff = Tariff.objects.filter(code=self.wish.removeprefix("letter:")).first()
            if tariff is None:
                raise Refusal("Diesen Tarif gibt es nicht mehr.")
            letter = levy_preview.sample_letter(new_rates, tariff, new_year, self.today)
            return pdf_response(render(letter), f"Musterbrief_{tariff.code}_{self.year}.pdf")
        if not new_rates:
            raise Refusal("Es ist kein Satz neu oder geändert.")
        replaces = any(rate.is_settled(self.rates) for rate in new_rates)
        if replaces and not self.clerk.has_perm("tariffs.change_statutoryrate"):
            raise Refusal("Sie dürfen Sätze nachtragen, aber keine eingetragenen ändern.")
        yearly_rates.enter_rates(new_rates)
        message = f"{german.count(len(new_rates), 'Satz ist', 'Sätze sind')} gespeichert."
        if Clarification.objects.open().filter(reason=Reason.MISSING_RATE).exists():
            message += " Rechnungen, die auf einen Satz warten, versucht der nächste Nachtlauf erneut."
        return message
