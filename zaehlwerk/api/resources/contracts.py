import datetime
from typing import Any

from django.db.models import QuerySet
from ninja import Query, Router, Schema
from pydantic import Field

from zaehlwerk.api.access import Call, reads
from zaehlwerk.api.lookups import Page, Paging, one, page
from zaehlwerk.api.models import Scope
from zaehlwerk.api.values import Figure, Name
from zaehlwerk.contracts.models import Contract, PartyRole
from zaehlwerk.core.vocabulary import MAIN_POSITION, Commodity, MeterKind, RegisterName
from zaehlwerk.metering.models import Meter

router = Router(tags=["contracts"])


class SupplyPointOut(Schema):
    malo_id: str
    commodity: Commodity
    street: str
    house_number: str
    postcode: str
    city: str
    flat: str = ""


class PartyOut(Schema):
    """A further partner, the recipient of post, or a payer. Their details are under /customers."""

    customer: str = Field(validation_alias="person.number")
    role: PartyRole
    capacity: str
    since: datetime.date
    until: datetime.date | None


class MeterOut(Schema):
    meter: str = Field(validation_alias="number")
    position: int = MAIN_POSITION
    kind: MeterKind
    registers: list[RegisterName]
    digits: int
    factor: Figure
    installed_on: datetime.date | None
    removed_on: datetime.date | None

    @staticmethod
    def resolve_registers(meter: Meter) -> list[str]:
        return [register.name for register in meter.registers.all()]


class ContractOut(Schema):
    contract: str = Field(validation_alias="number")
    customer: str = Field(validation_alias="customer.number")
    tariff: str = Field(validation_alias="tariff.code")
    household: bool
    supply_start: datetime.date
    supply_end: datetime.date | None
    billed_until: datetime.date | None
    next_cutoff: datetime.date | None
    interval_months: int
    expected_kwh: int
    guaranteed_until: datetime.date | None = None
    supply_point: SupplyPointOut
    meters: list[MeterOut]
    parties: list[PartyOut] = []

    @staticmethod
    def resolve_next_cutoff(contract: Contract) -> datetime.date | None:
        return None if contract.is_finished else contract.open_period.end

    @staticmethod
    def resolve_meters(contract: Contract) -> list[Meter]:
        """Returns the meters that were installed during the contract's supply."""
        return [
            meter
            for meter in contract.supply_point.meters.all()
            if (meter.removed_on or datetime.date.max) >= contract.supply_start
            and (meter.installed_on or datetime.date.min) <= (contract.supply_end or datetime.date.max)
        ]


class ContractQuery(Paging):
    customer: Name | None = None
    tariff: Name | None = None
    malo_id: Name | None = None
    meter: Name | None = None


def _contracts() -> QuerySet[Contract]:
    related = Contract.objects.select_related("customer", "tariff", "supply_point")
    return related.prefetch_related("supply_point__meters__registers", "parties__person")


@router.get("/contracts", **reads(Scope.CONTRACTS, Page[ContractOut]))
def list_contracts(request: Call, query: Query[ContractQuery]) -> Any:
    return page(
        request,
        _contracts(),
        query,
        customer__number=query.customer,
        tariff__code=query.tariff,
        supply_point__malo_id=query.malo_id,
        supply_point__meters__number=query.meter,
    )


@router.get("/contracts/{path:contract}", **reads(Scope.CONTRACTS, ContractOut, 404))
def get_contract(request: Call, contract: Name) -> Any:
    return one(_contracts(), number=contract)
