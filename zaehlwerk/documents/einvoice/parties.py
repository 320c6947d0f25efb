"""What a letter must hold, beyond what it prints, to become an e-invoice."""

from datetime import date

import msgspec
from msgspec.structs import replace

from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.countries import GERMANY

# § 27(38) UStG lets paper do until the day before.
MANDATORY_FROM = date(2027, 1, 1)


class Address(msgspec.Struct, frozen=True):
    street: str
    postcode: str
    city: str
    country: str = GERMANY


class Buyer(msgspec.Struct, frozen=True):
    name: str
    addition: str
    address: Address
    supplied_at: Address
    email: str
    vat_id: str
    leitweg_id: str
    debited_iban: str


def buyer_of(contract: Contract, debited_iban: str = "") -> Buyer | None:
    """Returns the buyer of an e-invoice, or None for a consumer, whose bill stays a plain PDF."""
    customer, point = contract.customer, contract.supply_point
    if not customer.gets_einvoices:
        return None
    address, supplied_at = (
        Address(f"{place.street} {place.house_number}".strip(), place.postcode, place.city)
        for place in (customer if customer.street else point, point)
    )
    return Buyer(
        name=customer.full_name,
        addition=customer.addition,
        address=replace(address, country=customer.country or GERMANY),
        supplied_at=supplied_at,
        email=customer.email,
        vat_id=customer.vat_id,
        leitweg_id=customer.leitweg_id,
        debited_iban=debited_iban,
    )
