"""python -m benchmarks.pages: the clerks' pages, on the database that benchmarks.night has left behind."""

import statistics
import time

import benchmarks.harness  # noqa: F401

# isort: split
from django.contrib import admin
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse

from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks.admins import list_url
from zaehlwerk.ledger.models import Entry

REQUESTS = 5

client = Client(SERVER_NAME="127.0.0.1")
client.force_login(User.objects.get_or_create(username="benchmark", is_staff=True, is_superuser=True)[0])
contract = Contract.objects.exclude(mandates=None).latest("pk")
customer, point = contract.customer, contract.supply_point
queries = [
    customer.name,
    f"{customer.full_name} {point.street} {point.house_number}",
    "Niemand Nirgendwo 7",
    contract.number,
    customer.number,
    point.malo_id,
    point.meters.get().number,
    contract.bills.get().number,
    contract.mandates.get().iban,
]
addresses = [
    reverse("admin:index"),
    reverse("backoffice:account", args=[contract.pk]),
    *(f"{reverse('backoffice:search')}?q={query}" for query in queries),
    *map(list_url, admin.site._registry),
    list_url(Contract, q=customer.name),
    list_url(Contract, q=contract.number),
    list_url(Bill, q=contract.number),
    list_url(Entry, q=contract.number),
]


def milliseconds(address: str) -> float:
    start = time.perf_counter()
    assert client.get(address, follow=True).status_code == 200
    return 1000 * (time.perf_counter() - start)


print(f"{Contract.objects.count()} contracts, median of {REQUESTS} requests")
for address in addresses:
    print(f"{statistics.median(milliseconds(address) for _ in range(REQUESTS)):6.0f} ms  {address}")
