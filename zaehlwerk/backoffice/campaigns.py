"""Publishing new prices and terms."""

from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse

from zaehlwerk.campaigns.models import Campaign, Subject
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.vocabulary import Supply
from zaehlwerk.operations.background import queue
from zaehlwerk.operations.nightly import runner
from zaehlwerk.tariffs.models import Tariff, TariffVersion, Terms
from zaehlwerk.workflows.campaigns import publishing
from zaehlwerk.workflows.campaigns.effect import effect_of


class Publish(FormPage):
    permission_required = "campaigns.add_campaign"
    submit = "Veröffentlichen"

    def back_url(self) -> str:
        return reverse("admin:campaigns_campaign_changelist")

    def start(self, campaign: Campaign) -> str:
        """Starts the run that sends the letters, since the period of notice counts from today's dispatch."""
        queue.start(
            runner.advance, runner.create_run(self.today, ["contracts", "documents"], self.request.user).pk
        )
        message = f"Veröffentlicht: {campaign}."
        if campaign.tariff.supply != Supply.SPECIAL:
            message += " Bitte die Änderung heute öffentlich bekannt geben und auf die Internetseite stellen."
        return message


class CauseForm(forms.Form):
    cause = forms.Paragraphs(
        "Anlass und Voraussetzungen", help_text="Steht in jedem Schreiben (§ 41 Abs. 5 EnWG)."
    )


class PricesForm(CauseForm):
    passes_on_levies = forms.Tick("Wir geben nur geänderte Steuern und Umlagen unverändert weiter")
    moves_installments = forms.Tick("Abschläge um denselben Prozentsatz anpassen", initial=True)


class PublishPrices(Publish):
    template_name = "backoffice/publish_prices.html"
    intro = "Danach lassen sich die Preise nicht mehr ändern."
    form_class = PricesForm

    @cached_property
    def version(self) -> TariffVersion:
        return get_object_or_404(TariffVersion, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return f"Preisänderung {self.version}"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        earliest = publishing.earliest_day(Campaign(tariff=self.version.tariff), self.today)
        return super().get_context_data(
            version=self.version, effect=effect_of(self.version, self.today), earliest=earliest, **kwargs
        )

    def process(self, form: PricesForm) -> str:
        return self.start(
            publishing.publish_prices(
                self.version.pk,
                today=self.today,
                cause=form.cause,
                passes_on_levies=form.passes_on_levies,
                moves_installments=form.moves_installments,
            )
        )


class TermsForm(CauseForm):
    field_order = ["terms", "valid_from"]

    terms = forms.Row("Neue Bedingungen", Terms.objects.all())
    valid_from = forms.Day("Gültig ab")


class PublishTerms(Publish):
    intro = "Legen Sie die neuen Bedingungen mit ihren Pauschalen vorher unter einem eigenen Kürzel an."
    form_class = TermsForm

    @cached_property
    def tariff(self) -> Tariff:
        return get_object_or_404(Tariff, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return f"Bedingungen ändern: {self.tariff}"

    def get_initial(self) -> dict[str, Any]:
        return {
            "valid_from": publishing.earliest_day(
                Campaign(tariff=self.tariff, subject=Subject.TERMS), self.today
            )
        }

    def process(self, form: TermsForm) -> str:
        return self.start(
            publishing.publish_terms(
                self.tariff, today=self.today, cause=form.cause, terms=form.terms, valid_from=form.valid_from
            )
        )
