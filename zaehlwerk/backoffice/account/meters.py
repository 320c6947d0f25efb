"""Jobs about a contract's meter."""

from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.urls import reverse

from zaehlwerk.backoffice.account.action import AccountAction
from zaehlwerk.backoffice.account.contract import ContractAction
from zaehlwerk.backoffice.corrections import work_out
from zaehlwerk.backoffice.fields import AccountNumber
from zaehlwerk.backoffice.readings import add_register_fields, ask_about_readings
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.asking_back import Confirmation
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.vocabulary import Commodity, MeterKind, ReadingKind, RegisterName
from zaehlwerk.metering.last_states import main_meter
from zaehlwerk.metering.models import MAX_DIGITS, Meter, Register
from zaehlwerk.workflows.meters import exchanges, mix_ups


class ExchangeForm(forms.Form):
    """Has a field for each register in use. Of several meters, the one that is filled in is exchanged."""

    headings = {"day": "Alter Zähler", "number": "Neuer Zähler"}

    day = forms.Today("Gewechselt am")
    number = forms.Line("Zählernummer", 40)
    reading = forms.MeterState("Stand beim Einbau", initial=0, help_text="Bei zwei Zählwerken: HT.")
    low_reading = forms.optional(forms.MeterState("Stand NT", help_text="Leer: Er hat nur ein Zählwerk."))
    kind = forms.Choice("Messart", MeterKind)
    digits = forms.Count("Stellen vor dem Komma", MAX_DIGITS, min_value=3)
    factor = forms.Number("Wandlerfaktor", min_value=Decimal("0.001"), decimal_places=3)
    confirmed = Confirmation()

    old: Meter
    last_states: exchanges.States

    def __init__(self, *args: Any, registers: QuerySet[Register], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.registers = add_register_fields(self, registers)
        self.order_fields(["day", *self.registers])

    def clean(self) -> None:
        if self.errors:
            return
        values = self.cleaned_data
        given = {each: values[name] for name, each in self.registers.items() if values[name] is not None}
        if len({register.meter for register in given}) != 1:
            raise ValidationError("Bitte den letzten Stand des einen Zählers angeben, der ausgebaut ist.")
        self.old = next(iter(given)).meter
        self.last_states = {RegisterName(register.name): value for register, value in given.items()}
        ask_about_readings(
            self, exchanges.readings_of(self.old, self.last_states, self.day, ReadingKind.REMOVAL)
        )

    def new_meter(self) -> exchanges.NewMeter:
        states = {RegisterName.SINGLE: self.reading}
        if self.low_reading is not None:
            states = {RegisterName.HIGH: self.reading, RegisterName.LOW: self.low_reading}
        return exchanges.NewMeter(self.number, self.kind, self.digits, self.factor, states)


class ExchangeMeter(ContractAction):
    slug, title, submit = "zaehlerwechsel", "Zählerwechsel", "Wechsel erfassen"
    permission_required = "metering.add_meter"

    def get_form(self, form_class: Any = None) -> ExchangeForm:
        point_id = self.contract.supply_point_id
        if (meter := main_meter(point_id)) is None:
            raise Refusal("An dieser Verbrauchsstelle hängt kein Zähler.")
        registers = Register.objects.filter(meter__supply_point=point_id, meter__removed_on=None)
        form = ExchangeForm(registers=registers, **self.get_form_kwargs())
        form.initial.update(kind=meter.kind, digits=meter.digits, factor=meter.factor)
        if self.contract.tariff.commodity == Commodity.GAS:
            del form.fields["low_reading"]
        elif meter.registers.count() > 1:
            form.initial["low_reading"] = 0
        return form

    def process(self, form: ExchangeForm) -> str:
        meter = exchanges.exchange(
            self.contract.pk, form.old, form.last_states, form.new_meter(), form.day, self.today
        )
        return f"Zähler {meter} ersetzt {form.old}."


class MixUpForm(forms.Form):
    other = AccountNumber("Das andere Vertragskonto")
    since_exchange = forms.Tick(
        "Erst seit dem letzten Zählerwechsel", help_text="Sonst waren die Zähler von Anfang an verwechselt."
    )


class PutMixUpRight(AccountAction):
    slug, title, submit = "zaehlerverwechslung", "Zählerverwechslung", "Zähler tauschen"
    intro = (
        "Beide Verbrauchsstellen erhalten den Zähler der anderen, mit allen Ständen. Danach sehen Sie die "
        "Korrektur der Rechnungen beider Kunden und geben sie frei."
    )
    permission_required = "billing.change_correction"
    form_class = MixUpForm

    def process(self, form: MixUpForm) -> str | HttpResponseBase:
        correction = mix_ups.put_right(
            self.contract.pk, form.other.pk, self.today, since_exchange=form.since_exchange
        )
        if correction is None:
            return "Die Zähler sind getauscht. Zu korrigieren ist keine Rechnung."
        work_out(correction, self)
        message = "Die Zähler sind getauscht. Bitte die Korrektur prüfen und freigeben."
        return self.done(message, reverse("backoffice:correction", args=[correction.pk]))
