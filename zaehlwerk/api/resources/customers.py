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
    consents: list[ConsentOut]
    contracts: list[str]

    @staticmethod
    def resolve_contracts(customer: Customer) -> list[str]:
        return [contract.number for contract in customer.contracts.all()]


class CustomerQuery(Paging):
    email: Text | None = Field(None, min_length=1, max_length=254)


def _customers() -> QuerySet[Customer]:
    contracts = Prefetch("contracts", Contract.objects.only("number", "customer"))
    return Customer.objects.prefetch_related("consents", contracts)


@router.get("/customers", **reads(Scope.CUSTOMERS, Page[CustomerOut]))
def list_customers(request: Call, query: Query[CustomerQuery]) -> Any:
    return page(request, _customers(), query, email__iexact=query.email)


@router.get("/customers/{path:customer}", **reads(Scope.CUSTOMERS, CustomerOut, 404))
def get_customer(request: Call, customer: Name) -> Any:
    return one(_customers(), number=customer)
