"""The contract and what its customer may set."""

from typing import Any

from django import forms as django_forms
from django.http import HttpResponseBase

from zaehlwerk.billing.pricing import PriceBook
from zaehlwerk.contracts.models.contract import INTERVALS
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core import german
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.downloads import attachment
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.validators import validate_malo_id
from zaehlwerk.customers import countries
from zaehlwerk.customers.models import Customer, Purpose
from zaehlwerk.documents.archive import render
from zaehlwerk.ledger.fees import fee_of
from zaehlwerk.portal import fields
from zaehlwerk.portal.customer.pages import ContractForm, ContractPage
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.models import FeeKind
from zaehlwerk.tariffs.price_sheet import fee_list, price_sheet
from zaehlwerk.workflows.lifecycle import moves
from zaehlwerk.workflows.privacy import disclosure
from zaehlwerk.workflows.selfservice import preferences, requests

ADDRESS = tuple(fields.AddressForm.base_fields)


class Details(ContractPage):
    title, tab = "Ihr Vertrag", "contract"
    template_name = "portal/contract.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        contract = self.contract
        day = max(min(self.today, contract.supply_end or self.today), contract.supply_start)
        pricing = PriceBook([contract.pk], self.supplier).pricing(contract).on(day)
        return super().get_context_data(
            sheet=pricing.product.prices_on(day) and price_sheet(pricing.product, pricing.rates, day),
            termination=None if contract.supply_end else next_termination(contract.commitment, self.today),
            by_email=contract.customer.takes_email_on(self.today),
            **kwargs,
        )


class _Setting(ContractForm):
    tab = "contract"


class PostalForm(fields.AddressForm):
    postcode = forms.Line("PLZ", 10, widget=fields.filled_as("postal-code"))
    country = forms.TextChoice("Land", countries.choices(), required=False)
    addition = forms.Line("Zusatz", 80, required=False, help_text="Zum Beispiel „c/o“ oder eine Abteilung.")
    phone = forms.Line("Telefon", 40, required=False, widget=fields.filled_as("tel", inputmode="tel"))

    def clean(self) -> None:
        if not self.errors:
            address = Customer(country=self.country, **self.address())
            address.clean()
            self.cleaned_data["postcode"] = address.postcode


class Address(_Setting):
    title = "Anschrift für die Post"
    intro = (
        "Sie gilt für alle Verträge dieser Kundennummer. Ziehen Sie aus, "
        "melden Sie bitte stattdessen den Umzug."
    )
    form_class = PostalForm

    def get_initial(self) -> dict[str, Any]:
        customer, place = self.contract.customer, self.contract.postal_address
        return {name: getattr(place, name) for name in ADDRESS} | {
            "country": customer.country,
            "addition": customer.addition,
            "phone": customer.phone,
        }

    def perform(self, form: PostalForm) -> str:
        address = form.address() | {"country": form.country, "addition": form.addition, "phone": form.phone}
        preferences.set_address(self.contract.pk, address, self.today)
        change = f"Ihre Post geht an {form.street} {form.house_number}, {form.postcode} {form.city}."
        self.confirm_by_mail(change)
        return change


class ConsentForm(forms.Form):
    headings = {"email_delivery": "Post", "advertising_email": "Werbung"}

    email_delivery = forms.Tick("Rechnungen und Briefe per E-Mail statt auf Papier")
    wants_notices = forms.Tick("E-Mail, wenn neue Post in der Postbox liegt")
    advertising_email = forms.Tick("Angebote per E-Mail")
    advertising_phone = forms.Tick("Angebote per Telefon")
    advertising_post = forms.Tick("Angebote per Post")

    def purposes(self) -> list[Purpose]:
        return [purpose for purpose in Purpose if self.cleaned_data[purpose]]


class Consents(_Setting):
    title = "Post und Werbung"
    intro = "Jede Einwilligung ist freiwillig. Nehmen Sie den Haken weg, ist sie ab sofort widerrufen."
    form_class = ConsentForm

    def get_initial(self) -> dict[str, Any]:
        given = {
            each.purpose: True for each in self.contract.customer.consents.all() if each.revoked_on is None
        }
        return given | {"wants_notices": self.login.wants_notices}

    def prepare(self, form: Any) -> None:
        customer = self.contract.customer
        address = customer.email if customer.takes_email_on(self.today) else self.login.user.email
        hint = f"An {address}. Was das Gesetz als Brief verlangt, kommt weiter per Post."
        if self.contract.tariff.online_only:
            hint += " Ihr Tarif setzt Post per E-Mail voraus."
        form.fields["email_delivery"].help_text = hint

    def perform(self, form: ConsentForm) -> str:
        preferences.set_consents(self.contract.pk, form.purposes(), self.login.user.email, self.today)
        self.login.wants_notices = form.wants_notices
        self.login.save()
        return "Ihre Auswahl ist gespeichert."


class IntervalForm(forms.Form):
    months = forms.NumberChoice(
        "Wie oft möchten Sie eine Rechnung?",
        INTERVALS.items(),
        widget=django_forms.RadioSelect,
        help_text=(
            "Bei monatlicher Rechnung zahlen Sie keine Abschläge, "
            "und wir brauchen jeden Monat einen Zählerstand."
        ),
    )


class Interval(_Setting):
    title = "Turnus der Rechnung"
    form_class = IntervalForm

    def get_initial(self) -> dict[str, Any]:
        return {"months": self.contract.interval_months}

    def prepare(self, form: Any) -> None:
        self.intro, self.submit = "Die Rechnungen kosten nichts, gleich wie oft.", "Turnus ändern"
        if (fee := fee_of(self.contract, FeeKind.INTERIM_BILL)) and fee.net:
            [listed] = fee_list([fee], load_rates(), self.today)
            self.intro = (
                f"Eine Rechnung im Jahr ist kostenlos. Jede weitere kostet {german.euro(listed.gross)}."
            )
            self.submit = "Turnus zahlungspflichtig ändern"

    def perform(self, form: IntervalForm) -> str:
        months = form.months
        cutoff = preferences.set_interval(self.contract.pk, months, self.today)
        return f"Wir rechnen künftig {INTERVALS[months]} ab, das nächste Mal zum {german.day(cutoff)}."


class MoveForm(fields.AddressForm):
    field_order = ["last_day", "next_occupant"]
    headings = {
        "last_day": "Ihr Auszug",
        "street": "Ihre neue Anschrift",
        "wants_to_stay": "Den Vertrag mitnehmen",
    }

    last_day = forms.Day("Letzter Liefertag")
    next_occupant = forms.Line("Wer zieht nach Ihnen ein?", required=False)
    wants_to_stay = forms.Tick("Bitte beliefern Sie mich auch in der neuen Wohnung")
    wished_start = forms.optional(forms.Day("Einzug am"))
    meter_number = forms.Line("Zählernummer dort", 40, required=False)
    malo_id = forms.Identifier("Marktlokations-ID dort", 11, required=False, validators=[validate_malo_id])


class Move(_Setting):
    title, submit = "Umzug melden", "Umzug melden"
    intro = "Den Zählerstand melden Sie am Tag der Übergabe. Danach erhalten Sie die Schlussrechnung."
    form_class = MoveForm

    def prepare(self, form: Any) -> None:
        if self.contract.supply_end:
            raise Refusal(
                f"Dieser Vertrag endet zum {german.day(self.contract.supply_end)}. Bitte rufen Sie uns an."
            )
        earliest = next_termination(self.contract.commitment, self.today, moving=True).ends_on
        form.fields["last_day"].help_text = f"Frühestens der {german.day(earliest)}."

    def perform(self, form: MoveForm) -> str:
        new_home = {
            "wished_start": form.wished_start,
            "meter_number": form.meter_number,
            "malo_id": form.malo_id,
        }
        move = moves.Move(
            received_on=self.today,
            last_day=form.last_day,
            address=form.address(),
            wants_to_stay=form.wants_to_stay,
            new_home={name: value for name, value in new_home.items() if value},
        )
        if requests.report_move(self.contract.pk, move, form.next_occupant, self.today):
            change = f"Ihr Auszug ist erfasst. Die Lieferung endet am {german.day(move.last_day)}."
        else:
            change = (
                f"Ihr Umzug zum {german.day(move.last_day)} ist gemeldet. "
                "Wir prüfen, ob der Vertrag mitgeht, und antworten binnen zwei Wochen."
            )
        self.confirm_by_mail(change)
        return change


class DataForm(forms.Form):
    format = forms.TextChoice(
        "In welcher Form?",
        [("pdf", "Zum Lesen (PDF)"), ("json", "Zum Mitnehmen, mit Ihren Fotos (JSON)")],
        initial="pdf",
        widget=django_forms.RadioSelect,
    )


class Data(_Setting):
    title, submit = "Ihre Daten", "Herunterladen"
    intro = "Alles, was wir zu dieser Kundennummer gespeichert haben (Art. 15 und 20 DSGVO)."
    form_class = DataForm

    def prepare(self, form: Any) -> None:
        # It holds whole IBANs.
        self.ask_for_password(form)

    def perform(self, form: DataForm) -> HttpResponseBase:
        if form.format == "json":
            return attachment(
                disclosure.as_json(self.contract.customer), "Meine_Daten.json", "application/json"
            )
        letter = disclosure.as_letter(self.contract, self.today)
        return attachment(render(letter), letter.download_name, "application/pdf")
