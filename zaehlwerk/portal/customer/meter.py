"""Readings, consumption, and trying figures out."""

from decimal import Decimal
from functools import cached_property
from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Obstacle, Refusal
from zaehlwerk.core.period import Period
from zaehlwerk.core.vocabulary import Commodity, RegisterName
from zaehlwerk.metering.models import Register
from zaehlwerk.portal import errors, fields
from zaehlwerk.portal.customer.pages import ContractPage
from zaehlwerk.portal.pages import FormPage, Page
from zaehlwerk.selfservice import reading_links
from zaehlwerk.workflows.selfservice import consumption, readings
from zaehlwerk.workflows.selfservice.outlook import Forecaster

LISTED_READINGS = 24


class Consumption(ContractPage):
    title, tab = "Zähler und Verbrauch", "consumption"
    template_name = "portal/consumption.html"
    is_open_to_parties = True

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        contract = self.contract
        return super().get_context_data(
            months=consumption.months(Forecaster(contract, self.today)),
            readings=readings.own_readings(contract).reverse()[:LISTED_READINGS],
            waiting=readings.waiting(contract),
            can_read=readings.days_to_read(contract, self.today),
            **kwargs,
        )


class Photo(ContractPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        report = get_object_or_404(self.contract.reported_readings.exclude(photo=""), pk=kwargs["report"])
        return FileResponse(
            report.photo.open(), filename=f"Zähler_{report.date}.jpg", content_type="image/jpeg"
        )


def _field_name(register: Register, first: Register) -> str:
    position = "" if register.meter == first.meter else f"_{register.meter.position}"
    return f"stand_{register.name}{position}"


class _AtTheMeter(Page):
    contract: Contract

    @cached_property
    def days(self) -> Period:
        if (days := readings.days_to_read(self.contract, self.today)) is None:
            raise Refusal("Für diesen Vertrag ist zurzeit kein Zählerstand zu melden.")
        return days

    @cached_property
    def registers(self) -> dict[str, Register]:
        if not (registers := readings.registers_on(self.contract, self.days.end)):
            raise Refusal("Wir kennen Ihren Zähler noch nicht. Bitte rufen Sie uns an.")
        return {_field_name(register, registers[0]): register for register in registers}

    def add_registers(self, form: Any, *, required: bool) -> None:
        unit = "m³" if self.contract.tariff.commodity == Commodity.GAS else "kWh"
        for name, register in self.registers.items():
            last = readings.own_readings(self.contract).filter(register=register).last()
            hint = f"Zähler {register.meter}, ohne Nachkommastellen."
            hint += f" Zuletzt {german.number(last.value)} am {german.day(last.date)}." if last else ""
            label = "Zählerstand" if register.name == RegisterName.SINGLE else f"Zählerstand {register.name}"
            if len({each.meter for each in self.registers.values()}) > 1:
                label += f" von {register.meter}"
            form.fields[name] = fields.MeterValue(
                f"{label} in {unit}",
                last=last.value if last else None,
                units=[unit],
                required=required,
                help_text=hint,
            )

    def values(self, form: Any) -> dict[Register, Decimal]:
        given = {register: form.cleaned_data[name] for name, register in self.registers.items()}
        return {register: value for register, value in given.items() if value is not None}


class ReadingForm(forms.Form):
    """The page adds a field for each register, and shows `reason` and `photo` only for an odd value."""

    day = forms.Day("Abgelesen am")
    reason = forms.Line(
        "Woran liegt es?", 300, required=False, help_text="Zum Beispiel: neue Wärmepumpe, lange verreist."
    )
    photo = forms.optional(fields.Photo("Oder ein Foto des Zählers"))


class _ReadingPage(_AtTheMeter, FormPage):
    title, submit = "Zählerstand melden", "Zählerstand melden"
    template_name = "portal/reading.html"
    form_class = ReadingForm

    def prepare(self, form: Any) -> None:
        self.add_registers(form, required=True)
        form.order_fields(self.registers)
        form.initial["day"] = self.days.end
        form.fields["day"].widget.attrs |= {"min": str(self.days.start), "max": str(self.days.end)}
        self.proof_fields = {name: form.fields.pop(name) for name in ("reason", "photo")}
        if "reason" in self.request.POST:
            self.ask_for_proof(form)

    def ask_for_proof(self, form: Any) -> None:
        form.either_will_do = True
        form.fields |= self.proof_fields

    def perform(self, form: ReadingForm) -> str | HttpResponseBase:
        contract, day, values = self.contract, form.day, self.values(form)
        if not (doubt := readings.doubt(contract, day, values, self.today)):
            readings.enter(contract.pk, day, values, self.today)
            then = readings.what_follows(contract, day, self.today)
            return f"Vielen Dank, Ihr Zählerstand ist gespeichert. {then}".strip()
        reason, photo = form.reason, form.photo
        if not (reason or photo):
            self.ask_for_proof(form)
            return self.render_to_response(self.get_context_data(form=form, doubt=doubt))
        readings.report_odd(contract.pk, day, values, reason, photo, self.today)
        return (
            "Vielen Dank. Wir sehen uns den Stand an und melden uns nur, "
            "wenn wir ihn nicht übernehmen können."
        )


class EnterReading(ContractPage, _ReadingPage):
    tab, is_open_to_parties = "consumption", True


class ReadingByLink(_ReadingPage):
    """It shows no more than the letter does, and no name."""

    limit = "reading_link"

    def admit(self) -> HttpResponseBase | None:
        pk = reading_links.contract_id_in(self.kwargs["token"], self.today)
        if (contract := Contract.objects.filter(pk=pk or 0).with_parties().first()) is None:
            advice = (
                "Bitte vergleichen Sie die Adresse mit dem Brief, oder nennen Sie uns den Stand am Telefon."
            )
            return errors.link_expired(self.request, advice)
        self.contract = contract
        return None

    def limit_key(self, form: Any) -> str:
        return str(self.contract.pk)

    def perform(self, form: ReadingForm) -> HttpResponseBase:
        result = super().perform(form)
        return (
            render(self.request, "portal/reading_done.html", {"text": result})
            if isinstance(result, str)
            else result
        )


class WhatIf(ContractPage, _AtTheMeter):
    title, tab = "Was wäre, wenn?", "consumption"
    template_name = "portal/what_if.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form: Any = forms.Form(self.request.GET or None)
        form.either_will_do, form.headings = (
            True,
            {next(iter(self.registers)): "Wenn der Zähler heute so stünde"},
        )
        form.headings["kwh"] = "Oder wenn ich so viel verbrauchte"
        self.add_registers(form, required=False)
        form.fields["kwh"] = fields.Kwh("Jahresverbrauch in kWh", required=False)
        if form.is_valid():
            try:
                kwargs |= self._try(self.values(form), form.cleaned_data["kwh"])
            except Refusal as refusal:
                form.add_error(None, str(refusal))
            except Obstacle:
                form.add_error(None, "Mit diesen Angaben können wir nicht rechnen. Bitte prüfen Sie sie.")
        return super().get_context_data(form=form, **kwargs)

    def _try(self, values: dict[Register, Decimal], kwh: int | None) -> dict[str, Any]:
        if len(values) != len(self.registers) and (values or not kwh):
            raise Refusal("Bitte geben Sie den Stand jedes Zählwerks an oder einen Jahresverbrauch.")
        forecaster, found = Forecaster(self.contract, self.today, values), dict[str, Any]()
        if values:
            doubt = readings.doubt(self.contract, self.days.end, values, self.today)
            quantity, gross = forecaster.cost_so_far()
            found = {"doubt": doubt, "outlook": forecaster.outlook, "so_far": forecaster.measured}
            found |= {"kwh_so_far": quantity.kwh, "cost_so_far": gross}
        return found | {"year": forecaster.year(kwh)}
