"""The product as another system sees it."""

from uuid import uuid4

from django.test import Client

from zaehlwerk.api.models import Scope

ORDER = {
    "kind": "switch",
    "tariff": "strom-basis",
    "first_name": "Erika",
    "name": "Beispiel",
    "street": "Lindenweg",
    "house_number": "1",
    "postcode": "09999",
    "city": "Musterstadt",
    "meter": "Z-neu",
    "expected_kwh": 2500,
}
PAYMENT = {"contract": "A", "date": "2026-02-09", "amount": "80.50"}


class Caller:
    def __init__(self, office, *scopes_and_options):
        self.secret = office.run("token", "issue", "Webshop", *scopes_and_options or Scope).strip()
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {self.secret}"})

    def get(self, address, **query):
        return self.client.get(f"/api/v1/{address}", query)

    def read(self, address, **query):
        response = self.get(address, **query)
        assert response.status_code == 200, response.content
        return response.json()

    def post(self, address, body, key=None, content_type="application/json", **headers):
        headers = {"Idempotency-Key": uuid4().hex if key is None else key, **headers}
        return self.client.post(f"/api/v1/{address}", body, content_type, headers=headers)

    def create(self, address, body, key=None):
        response = self.post(address, body, key)
        assert response.status_code == 201, response.content
        return response.json()


def error(response, status, code):
    """Checks the one shape, and returns the message."""
    body = response.json()
    assert (response.status_code, body.get("code")) == (status, code), body
    assert list(body) == ["code", "message", "fields"]
    return body["message"]


def faults(response):
    error(response, 422, "invalid")
    return {each["field"]: each["message"] for each in response.json()["fields"]}
