"""A clerk at the demo's supplier, on any day. Its tariffs carry the five sets of terms."""

from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from string import Template

import pytest
import time_machine
from django.db import transaction
from django.forms import modelform_factory
from django.test import Client
from django.urls import reverse

from tests.clerk import Clerk, text
from tests.office import Office, malo_id, on
from zaehlwerk import demo
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.contracts.models import Order
from zaehlwerk.metering.models import Reading
from zaehlwerk.tariffs.models import Tariff, TariffVersion
from zaehlwerk.workflows.lifecycle import orders

NO_REVIEW = "[review]\nmin_factor = 0.01\nmax_factor = 99\nmax_balance_eur = 99999\n"
# With these a cubic metre is 10 kWh.
GAS = {"state_number": "1", "calorific_district": "Nord"}
MONTHS = [f"{year}-{month:02}" for year in (2024, 2025, 2026) for month in range(1, 13)]
BY_EMAIL = {"email": "erika@post.example", "email_delivery": "on"}
NEEDS = {
    "gas-basis": {**GAS, "expected_kwh": 20_000},
    "gas-online": {**GAS, **BY_EMAIL, "expected_kwh": 20_000},
    "strom-waerme": {"interruptible": "on", "two_registers": "on", "low_reading": 0},
}
NEW_ADDRESS = {"street": "Am Anger", "house_number": "7", "postcode": "09990", "city": "Auental"}
OrderForm = modelform_factory(Order, fields="__all__")


class Desk(Office):
    def __init__(self, folder, user):
        super().__init__(folder)
        self.user = user

    @contextmanager
    def at(self, day):
        with time_machine.travel(f"{day} 10:00+01:00"):
            client = Client()
            client.force_login(self.user)
            yield Clerk(client)

    def post(self, day, route, *args, **values):
        with self.at(day) as clerk:
            return text(clerk.post(route, *args, **values))

    def act(self, day, contract, slug, /, **values):
        with self.at(day) as clerk:
            page = clerk.act(contract.number, slug, **values)
        contract.refresh_from_db()
        return page

    def home(self):
        serial = next(self._serials)
        return {"malo_id": malo_id(serial), "meter_number": f"Z{serial}"}

    def order_form(self, day, tariff, start="", **fields):
        """A field set to None stays empty."""
        values = {
            "kind": "move_in", "tariff": Tariff.objects.get(code=tariff).pk, "received_on": day,
            "wished_start": start, "at_a_distance": "on", "salutation": "Frau", "first_name": "Erika",
            "name": "Beispiel", "street": "Lindenweg", "house_number": "1", "postcode": "09990",
            "city": "Auental", "low_voltage": "on", "meter_kind": "konventionell", "reading": 0,
            "expected_kwh": 2500, **self.home(), **NEEDS.get(tariff, {}), **fields,
        }  # fmt: skip
        return {name: value for name, value in values.items() if value is not None}

    def order(self, day, tariff, start="", **fields):
        with self.at(day) as clerk:
            form = self.order_form(day, tariff, start, **fields)
            response = clerk.client.post(reverse("admin:contracts_order_add"), form)
        assert response.status_code == 302, response.context["errors"]
        return Order.objects.latest("pk")

    def accept(self, day, order, **values):
        return self.post(day, "backoffice:order", order.pk, **{"credit_checked": "on", **values})

    def sign(self, tariff, day="2025-01-06", start="2025-02-01", **fields):
        """A contract whose meter stands at 0 when supply starts."""
        order = OrderForm(self.order_form(day, tariff, start, **fields)).save()
        return orders.accept(order.pk, on(day), credit_checked=True)

    def shows(self, contract, day, value):
        """Every register of the meter, at the end of this day."""
        for register in contract.supply_point.meters.get().registers.all():
            reading = Reading.objects.filter(register=register, date=day).first()
            reading = reading or Reading(register=register, date=on(day), kind="customer")
            reading.value = value
            reading.save()

    def night(self, day, since=None, only=None):
        super().night(day, since, only)
        parked = list(Clarification.objects.open().values_list("text", flat=True))
        assert not parked, parked

    def draft(self, tariff, valid_from, cents):
        """The latest prices, with every energy price raised by this much."""
        old = TariffVersion.objects.filter(tariff__code=tariff).latest("valid_from")
        draft = TariffVersion.objects.create(tariff=old.tariff, valid_from=on(valid_from), is_draft=True)
        for price in old.prices.all():
            price.pk, price.version = None, draft
            if price.unit == "ct/kWh" and not price.included:
                price.net += Decimal(cents)
            price.save()
        return draft

    def publish(self, day, tariff, valid_from, cents=2, **values):
        draft = self.draft(tariff, valid_from, cents)
        return self.post(
            day, "backoffice:publish_prices", draft.pk, cause="Der Einkauf ist teurer.", **values
        )

    def said(self, contract, kind):
        return self.letter(contract.number, kind)

    def balance(self, contract):
        return Decimal(self.account(contract.number)["balance"])


def last_bill(contract):
    return contract.bills.filter(is_valid=True).latest("end")


def lines(bill, name):
    """The net amounts of a bill's lines of this name."""
    return [Decimal(line["net"]) for line in bill.document.content["bill"]["lines"] if name in line["name"]]


@pytest.fixture(scope="module")
def demo_supplier(django_db_setup, django_db_blocker, tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("supplier"))
    template = Template((Path(demo.__file__).parent / "supplier.toml").read_text())
    with django_db_blocker.unblock(), transaction.atomic():
        office.load("supplier", template.safe_substitute(last_year=2025, year_before=2024) + NO_REVIEW)
        rows = [{"Bezirk": "Nord", "Monat": month, "Brennwert": "10"} for month in MONTHS]
        office.load("calorific-values", rows, "2027-01-01")
        yield
        transaction.set_rollback(True)


@pytest.fixture
def desk(demo_supplier, admin_user, tmp_path):
    return Desk(tmp_path, admin_user)
