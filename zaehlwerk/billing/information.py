"""Abrechnungsinformationen between two bills (§ 40b(2) and (3) EnWG)."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, Q

from zaehlwerk.billing.letter_contents import BillingInformation
from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.simulation import simulate
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import Contract, ContractQuerySet
from zaehlwerk.core.bulk import insert_rows, update_rows
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY, Period, add_months
from zaehlwerk.core.vocabulary import MeterKind
from zaehlwerk.customers.models import Consent, Purpose
from zaehlwerk.metering.models import Meter


def due_for_information(today: date) -> ContractQuerySet:
    def since(months: int) -> Q:
        return Q(informed_on__lte=add_months(today, -months))

    consents = Consent.objects.filter(
        customer=OuterRef("customer"), purpose=Purpose.EMAIL_DELIVERY, revoked_on=None
    )
    meters = Meter.objects.filter(
        supply_point=OuterRef("supply_point"), kind=MeterKind.SMART, removed_on=None
    )
    return (
        Contract.objects.supplied_from(today)
        .filter(since(1), supply_start__lt=today, next_cutoff__gte=today)
        .exclude(interval_months=cycle.MONTHLY)
        .filter(Q(Exists(meters)) | since(3) & Q(informed_quarterly=True) | since(6) & Q(Exists(consents)))
    )


@transaction.atomic
def inform(contract_ids: Collection[int], today: date) -> Outcome:
    contracts = list(due_for_information(today).lock(contract_ids).with_parties())
    loader, outcome, informed, documents = Loader(contracts, Supplier.current(), today), Outcome(), [], []
    for contract in contracts:
        try:
            bill = simulate(contract, today - DAY, loader)
        except Obstacle as obstacle:
            outcome.obstacles[contract.pk] = obstacle
            continue
        contract.informed_on = today
        informed.append(contract)
        content = BillingInformation(
            period=Period(contract.unbilled_from, today - DAY),
            next_cutoff=contract.open_period.end,
            kwh=bill.quantity.kwh,
            annual_kwh=bill.quantity.annual_kwh,
            expected_kwh=contract.expected_kwh,
            basis=bill.quantity.basis,
            gross=bill.gross,
            paid=bill.paid,
            provisional_rates=bill.provisional_rates,
        )
        documents.append(content.write("Ihre Abrechnungsinformation", contract, loader.supplier, today))
    insert_rows(documents)
    update_rows(informed, "informed_on")
    outcome.counts["Abrechnungsinformationen"] = len(documents)
    return outcome
