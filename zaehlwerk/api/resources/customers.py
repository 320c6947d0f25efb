import datetime
from typing import Any

from django.db.models import Prefetch, QuerySet
from ninja import Query, Router, Schema
from pydantic import Field

from zaehlwerk.api.access import Call, reads
from zaehlwerk.api.lookups import Page, Paging, one, page
from zaehlwerk.api.models import Scope
from zaehlwerk.api.values import Name, Text
from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.models import Customer, Purpose

router = Router(tags=["customers"])


class ConsentOut(Schema):
    purpose: Purpose
    given_on: datetime.date
    revoked_on: datetime.date | None


class CustomerOut(Schema):
    """A customer. Without a street, letters go to the Verbrauchsstelle."""

    customer: str = Field(validation_alias="number")
    salutation: str
    first_name: str
    name: str
    email: str
    phone: str
    addition: str
    street: str
    house_number: str
    postcode: str
    city: str
    country: str = Field("", description="ISO 3166-1, or empty for Germany.")
    born_on: datetime.date | None = None
    died_on: datetime.date | None = None
    merged_into: str | None = Field(None, description="The Kundennummer that has this one's contracts now.")
    consents: list[ConsentOut]
    contracts: list[str]

    @staticmethod
    def resolve_merged_into(customer: Customer) -> str | None:
        return customer.merged_into.number if customer.merged_into else None

    @staticmethod
    def resolve_contracts(customer: Customer) -> list[str]:
        return [contract.number for contract in customer.contracts.all()]


class CustomerQuery(Paging):
    email: Text | None = Field(None, min_length=1, max_length=254)


def _customers() -> QuerySet[Customer]:
    contracts = Prefetch("contracts", Contract.objects.only("number", "customer"))
    return Customer.objects.select_related("merged_into").prefetch_related("consents", contracts)


@router.get("/customers", **reads(Scope.CUSTOMERS, Page[CustomerOut]))
def list_customers(request: Call, query: Query[CustomerQuery]) -> Any:
    return page(request, _customers(), query, email__iexact=query.email)


@router.get("/customers/{path:customer}", **reads(Scope.CUSTOMERS, CustomerOut, 404))
def get_customer(request: Call, customer: Name) -> Any:
    return one(_customers(), number=customer)
