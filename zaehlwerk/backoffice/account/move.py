from datetime import date
from typing import Any

from django.core.exceptions import ValidationError

from zaehlwerk.backoffice.account.contract import ContractAction
from zaehlwerk.backoffice.fields import CustomerNumber
from zaehlwerk.backoffice.person_form import known_or_new
from zaehlwerk.backoffice.readings import ask_about_readings
from zaehlwerk.contracts.models import Contract
from zaehlwerk.contracts.models.contract import MAX_ANNUAL_KWH
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.asking_back import Confirmation
from zaehlwerk.core.models import GridOperator
from zaehlwerk.core.validators import validate_malo_id
from zaehlwerk.core.vocabulary import Commodity, ReadingKind, RegisterName
from zaehlwerk.customers import countries, twins
from zaehlwerk.customers.models import Customer, Salutation
from zaehlwerk.metering.last_states import last_states, main_meter
from zaehlwerk.metering.models import Meter
from zaehlwerk.workflows.lifecycle import moves
from zaehlwerk.workflows.lifecycle.orders import ADDRESS, readings_of


class MoveForm(forms.Form):
    meter: Meter | None = None
    contract: Contract
    today: date
    headings = {
        "received_on": "1. Auszug",
        "street": "2. Neue Anschrift",
        "reach": "3. Geht der Vertrag mit?",
        "next_customer": "4. Wer zieht ein?",
    }

    received_on = forms.Today("Mitgeteilt am")
    handed_over_on = forms.optional(
        forms.Day(
            "Wohnung übergeben am", help_text="Nur wenn das schon war. Der Stand gilt dann für diesen Tag."
        )
    )
    last_day = forms.optional(forms.Day("Letzter Liefertag"))
    waive_notice = forms.Tick("Auf die Frist verzichten")
    reading = forms.optional(
        forms.MeterState("Zählerstand (ET oder HT)", help_text="Kann nachgereicht werden.")
    )
    low_reading = forms.optional(forms.MeterState("Zählerstand NT"))

    street = forms.Line(
        "Straße", 100, required=False, help_text="Ab dem Auszug geht alle Post des Kunden dorthin."
    )
    house_number = forms.Line("Hausnummer", 20, required=False)
    postcode = forms.Line("PLZ", 10, required=False)
    city = forms.Line("Ort", 80, required=False)

    country = forms.TextChoice("Land", countries.choices(), required=False)
    reach = forms.Choice("Die neue Wohnung", moves.Reach)
    wants_to_stay = forms.Tick("Der Kunde möchte den Vertrag mitnehmen")
    malo_id = forms.Identifier("MaLo-ID dort", 11, required=False, validators=[validate_malo_id])
    meter_number = forms.Line("Zählernummer dort", 40, required=False)
    two_registers = forms.Tick("Mit den Zählwerken HT und NT")
    wished_start = forms.optional(forms.Day("Einzug am", help_text="Leer: am Tag nach dem Auszug."))
    expected_kwh = forms.optional(
        forms.Count("Erwartete kWh im Jahr", MAX_ANNUAL_KWH, min_value=0, help_text="Leer: wie bisher.")
    )
    grid_operator = forms.optional(
        forms.Row("Netzbetreiber dort", GridOperator.objects.all(), empty_label="Der übliche")
    )
    state_number = forms.optional(forms.Number("Zustandszahl dort", decimal_places=6))
    calorific_district = forms.Line("Brennwertbezirk dort", 60, required=False)

    next_customer = forms.optional(
        CustomerNumber("Kundennummer", help_text="Wenn wir die Person schon kennen.")
    )
    next_salutation = forms.TextChoice("Anrede", [("", "–"), *Salutation.choices()], required=False)
    next_first_name = forms.Line("Vorname", 80, required=False)
    next_name = forms.Line(
        "Name oder Firma",
        120,
        required=False,
        help_text="Erhält ab dem Folgetag die Grundversorgung. Leer: noch unbekannt.",
    )

    confirmed = Confirmation()

    def clean_postcode(self) -> str:
        return countries.clean_postcode(self.data.get("country", ""), self.postcode)

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if self.errors:
            return values
        if len({bool(values[name]) for name in ADDRESS}) > 1 or (self.country and not self.street):
            raise ValidationError("Bitte die neue Anschrift ganz angeben oder ganz leer lassen.")
        if not (self.last_day or self.handed_over_on):
            raise ValidationError(
                {"last_day": "Bitte den letzten Liefertag oder den Tag der Übergabe angeben."}
            )
        move = self.move()
        readings = (
            readings_of(self.meter, move.readings, move.read_on, ReadingKind.MOVE_OUT) if self.meter else []
        )
        occupant = move.next_occupant
        questions: list[str] = twins.questions_about(occupant) if occupant and occupant.pk is None else []
        ask_about_readings(self, readings, *questions)
        return values

    def _last_day(self) -> date:
        if self.last_day:
            return self.last_day
        earliest, _ = moves.earliest_last_day(
            self.contract, self.received_on, self.today, waive_notice=self.waive_notice
        )
        return max(earliest, self.handed_over_on or earliest)

    def move(self) -> moves.Move:
        address = {
            "street": self.street,
            "house_number": self.house_number,
            "postcode": self.postcode,
            "city": self.city,
            "country": self.country,
        }
        new_home = {
            "malo_id": self.malo_id,
            "meter_number": self.meter_number,
            "wished_start": self.wished_start,
            "expected_kwh": self.expected_kwh,
            "two_registers": self.two_registers,
            "grid_operator": self.grid_operator,
            "state_number": self.state_number,
            "calorific_district": self.calorific_district,
        }
        occupant = Customer(
            salutation=self.next_salutation, first_name=self.next_first_name, name=self.next_name
        )
        return moves.Move(
            received_on=self.received_on,
            last_day=self._last_day(),
            handed_over_on=self.handed_over_on,
            waive_notice=self.waive_notice,
            reach=self.reach,
            wants_to_stay=self.wants_to_stay,
            address={name: value for name, value in address.items() if value},
            readings=[self.reading, self.low_reading],
            new_home={name: value for name, value in new_home.items() if value},
            next_occupant=known_or_new(self.next_customer, occupant),
        )


class Relocate(ContractAction):
    slug, title, submit = "umzug", "Umzug", "Umzug erfassen"
    form_class = MoveForm

    def prepare(self, form: Any) -> None:
        contract = form.contract = self.contract
        form.today = self.today
        termination = next_termination(contract.commitment, self.today, moving=True)
        form.fields["last_day"].help_text = (
            f"Bei Mitteilung heute frühestens der {german.day(termination.ends_on)}. "
            "Leer: so bald nach der Übergabe wie möglich."
        )
        form.fields["reach"].help_text = f"Im Tarif gilt: {contract.tariff.get_move_rule_display()}."
        form.meter = main_meter(contract.supply_point_id)
        last = last_states(contract.supply_point_id)
        form.fields["reading"].last = last.get(RegisterName.SINGLE, last.get(RegisterName.HIGH))
        form.fields["low_reading"].last = last.get(RegisterName.LOW)
        is_gas = contract.tariff.commodity == Commodity.GAS
        for name in ("low_reading", "two_registers") if is_gas else ("state_number", "calorific_district"):
            del form.fields[name]

    def process(self, form: MoveForm) -> str:
        move = form.move()
        following = moves.relocate(self.contract.pk, move, self.today)
        then = (
            f"Der Vertrag geht als Vertragskonto {following} mit."
            if following
            else "Der Vertrag endet damit."
        )
        return f"Die Lieferung endet hier am {german.day(move.last_day)}. {then}"
