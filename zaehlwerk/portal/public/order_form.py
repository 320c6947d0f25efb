from copy import copy
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms as django_forms

from zaehlwerk.billing.quotes import Enquiry, Quote, quote
from zaehlwerk.contracts.models import Order, OrderKind
from zaehlwerk.contracts.models.order import GasUse
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.validators import validate_malo_id
from zaehlwerk.core.vocabulary import Commodity, MeterKind, RegisterName
from zaehlwerk.customers.models import Salutation
from zaehlwerk.portal import fields
from zaehlwerk.portal.public.offers import Offer
from zaehlwerk.tariffs.prices import Metering
from zaehlwerk.workflows.lifecycle import admission


class OrderForm(fields.AddressForm):
    """A valid one has an unsaved `order` and its `quote`."""

    headings = {
        "kind": "Anlass und Beginn",
        "salutation": "Über Sie",
        "street": "Wohin sollen wir liefern?",
        "meter_number": "Zähler und Verbrauch",
        "billing_street": "Post an eine andere Anschrift",
        "iban": "Zahlung",
        "email_delivery": "Post und Werbung",
    }

    kind = forms.TextChoice(
        "Worum geht es?",
        [
            (OrderKind.SWITCH.value, "Ich wechsle den Anbieter"),
            (OrderKind.MOVE_IN.value, "Ich ziehe ein"),
        ],
        widget=django_forms.RadioSelect,
    )
    wished_start = forms.optional(
        forms.Day("Lieferbeginn", help_text="Ohne Datum beginnen wir so bald wie möglich.")
    )
    early_start = forms.Tick(
        "Die Lieferung soll schon in der Widerrufsfrist beginnen",
        help_text="Widerrufen Sie dann, zahlen Sie, was Sie bis dahin verbraucht haben.",
    )
    previous_supplier = forms.Line("Bisheriger Anbieter", 120, required=False)
    power_of_attorney = forms.Tick("Bitte kündigen Sie dort für mich; ich bevollmächtige Sie dazu")

    salutation = forms.TextChoice("Anrede", [("", "Keine"), *Salutation.choices()], required=False)
    first_name = forms.Line("Vorname", 80, required=False, widget=fields.filled_as("given-name"))
    name = forms.Line("Nachname oder Firma", 120, widget=fields.filled_as("family-name"))
    email = fields.Email()
    phone = forms.Line("Telefon", 40, required=False, widget=fields.filled_as("tel", inputmode="tel"))

    meter_number = forms.Line("Zählernummer", 40, help_text="Steht auf dem Zähler und auf jeder Rechnung.")
    malo_id = forms.Identifier(
        "Marktlokations-ID", 11, required=False, validators=[validate_malo_id],
        help_text="Elf Ziffern auf Ihrer letzten Rechnung. Mit ihr geht es schneller.",
    )  # fmt: skip
    meter_kind = forms.Choice("Art des Zählers", MeterKind)
    two_registers = forms.Tick("Der Zähler hat zwei Zählwerke (HT und NT)")
    interruptible = forms.Tick(
        "Der Netzbetreiber darf die Anlage zeitweise unterbrechen", required=True,
        help_text="Das setzt dieser Tarif voraus.",
    )  # fmt: skip
    gas_use = forms.Choice("Wofür brauchen Sie das Gas?", GasUse)
    capacity_kw = forms.optional(forms.Number("Leistung der Heizung in kW", max_digits=8, decimal_places=3))
    expected_kwh = fields.Kwh("Jahresverbrauch in kWh")
    low_kwh = forms.optional(
        fields.Kwh("Davon im Niedertarif (NT)", help_text="Ohne Angabe rechnen wir mit der Hälfte.")
    )
    wished_installment = forms.optional(
        forms.Euros("Gewünschter Abschlag", help_text="Sonst berechnen wir ihn.")
    )

    billing_street = forms.Line("Straße für die Post", 100, required=False)
    billing_house_number = forms.Line("Hausnummer für die Post", 20, required=False)
    billing_postcode = fields.Postcode("PLZ für die Post", required=False)
    billing_city = forms.Line("Ort für die Post", 80, required=False)

    iban = forms.Iban(
        "IBAN für die Lastschrift", 50, required=False, help_text="Ohne IBAN zahlen Sie per Überweisung."
    )
    holder = forms.Line("Kontoinhaber, falls nicht Sie", required=False)
    mandate = forms.Tick("Ich erteile das SEPA-Lastschriftmandat")

    email_delivery = forms.Tick("Rechnungen und Briefe per E-Mail statt auf Papier")
    advertising_email = forms.Tick("Angebote per E-Mail")
    advertising_phone = forms.Tick("Angebote per Telefon")
    advertising_post = forms.Tick(
        "Angebote per Post", help_text="Jede dieser Einwilligungen können Sie jederzeit widerrufen."
    )

    order: Order
    quote: Quote

    def __init__(self, offer: Offer, supplier: Supplier, today: date, **options: Any) -> None:
        super().__init__(**options)
        self.offer, self.supplier, self.today, tariff = offer, supplier, today, offer.tariff
        self.order_fields(
            [
                *("kind", "wished_start", "early_start", "previous_supplier", "power_of_attorney"),
                *("salutation", "first_name", "name", "email", "phone"),
            ]
        )
        unasked = ["meter_kind"] if tariff.commodity == Commodity.GAS else ["gas_use", "capacity_kw"]
        if RegisterName.LOW not in offer.registers:
            unasked.append("low_kwh")
        if tariff.commodity == Commodity.GAS:
            unasked.append("two_registers")
        if not tariff.needs_interruptible:
            unasked.append("interruptible")
        for name in unasked:
            del self.fields[name]
        self.fields["mandate"].help_text = mandate_wording(supplier)
        for name, is_needed in (
            ("two_registers", offer.needs_two_registers),
            ("email_delivery", tariff.online_only),
        ):
            if is_needed:
                self.fields[name].required, self.fields[name].help_text = (
                    True,
                    "Das setzt dieser Tarif voraus.",
                )

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if "iban" in values and bool(values["iban"]) != values["mandate"]:
            self.add_error(
                "mandate" if values["iban"] else "iban", "Zur Lastschrift gehören die IBAN und das Mandat."
            )
        if values.get("advertising_phone") and not values.get("phone"):
            self.add_error("phone", "Für Angebote per Telefon brauchen wir Ihre Nummer.")
        if self.errors:
            return values
        stored = {name: value for name, value in values.items() if name not in ("mandate", "low_kwh")}
        order = self.order = Order(tariff=self.offer.tariff, received_on=self.today, **stored)
        order.clean()
        for limit in admission.exceeded(order.tariff, order.expected_kwh, order.capacity_kw):
            self.add_error("expected_kwh", limit)
        # Whether the Verbrauchsstelle is supplied by us already is nobody's business here.
        anywhere = copy(order)
        anywhere.malo_id = ""
        try:
            start = admission.start_for(anywhere, order.wished_start, self.today)
        except Refusal as refusal:
            self.add_error("wished_start", str(refusal))
            return values
        self.offer = replace(self.offer, day=max(start, self.today), consumer=not order.party.is_business)
        low = (values.get("low_kwh") or order.expected_kwh // 2) if order.two_registers else None
        enquiry = Enquiry(
            self.offer.day,
            order.expected_kwh,
            low,
            Metering(MeterKind(order.meter_kind)),
            order.capacity_kw or Decimal(0),
        )
        try:
            self.quote = quote(order.tariff, enquiry, self.offer.catalog, self.supplier)
        except Refusal as refusal:
            self.add_error(None, str(refusal))
        return values


def mandate_wording(supplier: Supplier) -> str:
    return (
        f"Ich ermächtige {supplier.name} (Gläubiger-ID {supplier.creditor_id}), "
        "wiederkehrende Zahlungen von meinem "
        "Konto mittels Lastschrift einzuziehen. Zugleich weise ich mein Kreditinstitut an, "
        "diese Lastschriften "
        "einzulösen. Ich kann innerhalb von acht Wochen, beginnend mit dem Belastungsdatum, "
        "die Erstattung des "
        "belasteten Betrages verlangen. "
        "Es gelten dabei die mit meinem Kreditinstitut vereinbarten Bedingungen. "
        "Die Mandatsreferenz erhalte ich mit der Bestätigung."
    )
