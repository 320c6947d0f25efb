"""Telling Zählwerk once what the old system's column names and tariff codes mean."""

from functools import cached_property
from typing import Any

from django.core.files.storage import default_storage
from django.http import HttpResponseBase
from django.urls import reverse

from zaehlwerk.backoffice import kept_files
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.tables.resource import Column
from zaehlwerk.core.tables.source import unpack
from zaehlwerk.imports.kinds import KINDS
from zaehlwerk.imports.takeover import mapping
from zaehlwerk.takeovers.models import ColumnName, TariffCode
from zaehlwerk.tariffs.models import Tariff


class MapNames(FormPage):
    title, submit = "Spalten und Tarife zuordnen", "Zuordnung speichern"
    intro = "Zählwerk merkt sich das für jede weitere Datei dieser Art, auch auf der Kommandozeile."
    permission_required = "takeovers.add_columnname"
    template_name = "backoffice/takeover/mapping.html"

    @cached_property
    def kept(self) -> kept_files.KeptFile:
        kept = kept_files.find(self.request, self.kwargs["token"])
        if not kept.is_table:
            raise Refusal("Diese Datei ist keine Tabelle.")
        return kept

    @cached_property
    def data(self) -> bytes:
        with default_storage.open(self.kept.name) as file:
            return unpack(file.read())[0]

    @cached_property
    def ours(self) -> list[Column]:
        return kept_files.TABLES[self.kept.kind](self.today).columns

    @cached_property
    def theirs(self) -> list[mapping.TheirColumn]:
        return mapping.their_columns(self.data, self.kept.kind, [each.column_name for each in self.ours])

    def back_url(self) -> str:
        return reverse("backoffice:upload")

    def prepare(self, form: Any) -> None:
        choices = [
            ("", "Übergehen"),
            *((each.column_name, f"{each.column_name}{'*' if each.required else ''}") for each in self.ours),
        ]
        for n, column in enumerate(self.theirs):
            form.fields[f"column_{n}"] = forms.TextChoice(
                column.name,
                choices,
                required=False,
                initial=column.ours,
                help_text=" · ".join(column.examples),
            )
        # The codes are those of the column that was the tariff's when the page was shown.
        self.codes = self._tariff_codes({each.name: each.ours for each in self.theirs})
        known = {each.theirs.casefold(): each.tariff_id for each in TariffCode.objects.all()}
        for n, code in enumerate(self.codes):
            form.fields[f"tariff_{n}"] = forms.Row(
                code, Tariff.objects.all(), required=False, initial=known.get(code.casefold())
            )
        form.headings = {
            "column_0": "Spalte der Datei → Spalte in Zählwerk",
            "tariff_0": "Tarif der Datei → Tarif in Zählwerk",
        }

    def _tariff_codes(self, names: dict[str, str]) -> list[str]:
        column = next((theirs for theirs, ours in names.items() if ours == mapping.TARIFF_COLUMN), None)
        return mapping.their_tariff_codes(self.data, column) if column else []

    def process(self, form: forms.Form) -> HttpResponseBase:
        names = {each.name: form.cleaned_data[f"column_{n}"] for n, each in enumerate(self.theirs)}
        mapping.keep_columns(self.kept.kind, names, [each.column_name for each in self.ours if each.required])
        if self._tariff_codes(names) not in (self.codes, []):
            return self.done(
                "Die Spalten sind gespeichert. Bitte ordnen Sie unten noch die Tarife zu.", self.request.path
            )
        mapping.keep_tariff_codes(
            {code: form.cleaned_data[f"tariff_{n}"] for n, code in enumerate(self.codes)}
        )
        return self.done("Die Zuordnung ist gespeichert.", f"{self.request.path}?gespeichert")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        route = "backoffice:upload" if self.kept.kind in KINDS else f"backoffice:{self.kept.kind}"
        return super().get_context_data(kept=self.kept, try_again=reverse(route), **kwargs)


class KeptNamesForm(forms.Form):
    columns = forms.Choices[int]("Spalten", {}, required=False)
    tariffs = forms.Choices[int]("Tarifkürzel", {}, required=False)


class KeptNames(FormPage):
    title, submit = "Gespeicherte Zuordnungen", "Angekreuzte löschen"
    intro = "Eine Zuordnung entsteht unter „Dateien laden“ aus einer Datei des Altsystems."
    permission_required = "takeovers.add_columnname"
    form_class = KeptNamesForm

    def back_url(self) -> str:
        return reverse("backoffice:takeover")

    def prepare(self, form: Any) -> None:
        columns = {each.pk: f"{each.table}: {each}" for each in ColumnName.objects.all()}
        tariffs = {each.pk: str(each) for each in TariffCode.objects.select_related("tariff")}
        form.fields["columns"] = forms.Choices("Spalten", columns, required=False)
        form.fields["tariffs"] = forms.Choices("Tarifkürzel", tariffs, required=False)

    def process(self, form: KeptNamesForm) -> str:
        ColumnName.objects.filter(pk__in=form.columns).delete()
        TariffCode.objects.filter(pk__in=form.tariffs).delete()
        return f"Gelöscht: {german.count(len(form.columns) + len(form.tariffs), 'Zuordnung', 'Zuordnungen')}."
