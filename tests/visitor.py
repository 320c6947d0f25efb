"""The portal as a customer's browser sees it."""

import re
from io import BytesIO

from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from PIL import Image

from tests.clerk import text
from tests.office import on
from zaehlwerk.workflows.selfservice import access

PASSWORD = "lange-leitung-7"
TODAY = "2026-02-10"
# Ten kWh a day.
HOUSEHOLD = {"Gewichtung": "linear", "Jahresverbrauch": 3650, "Abschlag": 130, "E-Mail": "erika@post.example"}


def household(office, number="A", **columns):
    return office.contract(number, "2026-01-01", "2026-12-31", **HOUSEHOLD | columns)


def billed(office, number="A", **columns):
    """3,650 kWh in 2025, of which nothing is paid. The bill went out on 2 January."""
    contract = office.contract(number, "2025-01-01", "2025-12-31", "2025-12-31", **HOUSEHOLD | columns)
    office.read(number, "2025-12-31", 4650)
    office.night("2026-01-02", only="billing,documents")
    return contract


def threatened(office, **columns):
    contract = billed(office, **columns)
    for day in ("2026-02-02", "2026-02-23"):
        office.night(day, only="installments,dunning,documents")
    assert office.account("A")["dunning"]["stage"] == "threatened"
    return contract


def last_link():
    return re.search(r"https?://\S+", mail.outbox[-1].body)[0]


def photo(size=(40, 30), kind="JPEG", **options):
    data = BytesIO()
    Image.new("RGB", size, "grey").save(data, kind, **options)
    return SimpleUploadedFile("zaehler.jpg", data.getvalue())


class Visitor:
    """With a contract, it is that customer, logged in."""

    def __init__(self, contract=None, email="erika@post.example"):
        self.client, self.contract = Client(), contract
        if contract:
            self.login = access.grant(contract.customer, email, PASSWORD, on("2026-01-01"))
            self.client.force_login(self.login.user)

    def url(self, page, *args):
        if "/" in page:
            return page
        return reverse(f"portal:{page}", args=[self.contract.pk, *args] if self.contract else args)

    def get(self, page, *args, **query):
        response = self.client.get(self.url(page, *args), query, follow=True)
        assert response.status_code == 200
        return response

    def read(self, page, *args, **query):
        return text(self.get(page, *args, **query)).replace("\N{MINUS SIGN}", "-")

    def post(self, page, *args, **values):
        return self.client.post(self.url(page, *args), values, follow=True)

    def send(self, page, *args, **values):
        """Fills in a form over what it shows, and returns the text of the page that follows."""
        form = self.get(page, *args).context["form"]
        shown = {field.name: field.value() for field in form if field.value() not in (None, False)}
        response = self.post(page, *args, **shown | values)
        assert response.status_code == 200
        return text(response)
