from typing import Any

from django import forms as django_forms
from django.core.exceptions import ValidationError

from zaehlwerk.backoffice.account.contract import ContractAction
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.models import GridOperator
from zaehlwerk.core.validators import validate_malo_id, validate_postcode
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.customers.models import Customer, Salutation
from zaehlwerk.workflows.lifecycle import moves
from zaehlwerk.workflows.lifecycle.orders import ADDRESS

_NEW_HOME = (
    "malo_id",
    "meter_number",
    "wished_start",
    "expected_kwh",
    "two_registers",
    "grid_operator",
    "state_number",
    "calorific_district",
)


class MoveForm(forms.Form):
    headings = {
        "received_on": "1. Auszug",
        "street": "2. Neue Anschrift",
        "reach": "3. Geht der Vertrag mit?",
        "next_salutation": "4. Wer zieht ein?",
    }

    received_on = forms.Today("Mitgeteilt am")
    last_day = forms.Day("Letzter Liefertag")
    waive_notice = forms.Tick("Auf die Frist verzichten")
    reading = forms.Number("Zählerstand (ET oder HT)", required=False, help_text="Kann nachgereicht werden.")
    low_reading = forms.Number("Zählerstand NT", required=False)

    street = forms.Line(
        "Straße", 100, required=False, help_text="Ab dem Auszug geht alle Post des Kunden dorthin."
    )
    house_number = forms.Line("Hausnummer", 20, required=False)
    postcode = forms.Line("PLZ", 5, required=False, validators=[validate_postcode])
    city = forms.Line("Ort", 80, required=False)

    reach = forms.Choice("Die neue Wohnung", moves.Reach)
    wants_to_stay = forms.Tick("Der Kunde möchte den Vertrag mitnehmen")
    malo_id = forms.Line("MaLo-ID dort", 11, required=False, validators=[validate_malo_id])
    meter_number = forms.Line("Zählernummer dort", 40, required=False)
    two_registers = forms.Tick("Mit den Zählwerken HT und NT")
    wished_start = forms.Day("Einzug am", required=False, help_text="Leer: am Tag nach dem Auszug.")
    expected_kwh = django_forms.IntegerField(
        label="Erwartete kWh im Jahr", required=False, min_value=0, help_text="Leer: wie bisher."
    )
    grid_operator: Any = django_forms.ModelChoiceField(
        GridOperator.objects.all(), label="Netzbetreiber dort", required=False, empty_label="Der übliche"
    )
    state_number = forms.Number("Zustandszahl dort", required=False, decimal_places=6)
    calorific_district = forms.Line("Brennwertbezirk dort", 60, required=False)

    next_salutation = django_forms.ChoiceField(
        label="Anrede", required=False, choices=[("", "–"), *Salutation.choices()]
    )
    next_first_name = forms.Line("Vorname", 80, required=False)
    next_name = forms.Line(
        "Name oder Firma",
        120,
        required=False,
        help_text="Erhält ab dem Folgetag die Grundversorgung. Leer: noch unbekannt.",
    )

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if not self.errors and len({bool(values[name]) for name in ADDRESS}) > 1:
            raise ValidationError("Bitte die neue Anschrift ganz angeben oder ganz leer lassen.")
        return values


class Relocate(ContractAction):
    slug, title, submit = "umzug", "Umzug", "Umzug erfassen"
    form_class = MoveForm

    def prepare(self, form: Any) -> None:
        contract = self.contract
        termination = next_termination(contract.commitment, self.today, moving=True)
        form.fields[
            "last_day"
        ].help_text = f"Bei Mitteilung heute frühestens der {german.day(termination.ends_on)}."
        form.fields["reach"].help_text = f"Im Tarif gilt: {contract.tariff.get_move_rule_display()}."
        is_gas = contract.tariff.commodity == Commodity.GAS
        for name in ("low_reading", "two_registers") if is_gas else ("state_number", "calorific_district"):
            del form.fields[name]

    def perform(self, **values: Any) -> str:
        occupant = {name: values[f"next_{name}"] for name in ("salutation", "first_name", "name")}
        move = moves.Move(
            **{
                name: values[name]
                for name in ("received_on", "last_day", "waive_notice", "reach", "wants_to_stay")
            },
            address={name: values[name] for name in ADDRESS if values[name]},
            readings=[values["reading"], values.get("low_reading")],
            new_home={name: values[name] for name in _NEW_HOME if values.get(name)},
            next_occupant=Customer(**occupant) if occupant["name"] else None,
        )
        following = moves.relocate(self.contract.pk, move, self.today)
        then = (
            f"Der Vertrag geht als Vertragskonto {following} mit."
            if following
            else "Der Vertrag endet damit."
        )
        return f"Die Lieferung endet hier am {german.day(move.last_day)}. {then}"
