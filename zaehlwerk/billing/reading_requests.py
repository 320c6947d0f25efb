"""Asking customers for the reading that their bill needs."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.db.models.functions import Coalesce, Least

from zaehlwerk.billing.calculation.quantity import needs_reading
from zaehlwerk.billing.letter_contents import ReadingRequestLetter
from zaehlwerk.billing.loader import Loader, time_to_answer
from zaehlwerk.billing.models import ReadingRequest
from zaehlwerk.billing.posting import due_for_billing
from zaehlwerk.contracts.models import Concern, ConcernKind, Contract, ContractQuerySet
from zaehlwerk.core.bulk import insert_rows
from zaehlwerk.core.memory import garbage_collected_afterwards
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.vocabulary import BillKind, MeterKind
from zaehlwerk.documents.models import Document
from zaehlwerk.selfservice import reading_links


def not_yet_asked(today: date) -> ContractQuerySet:
    period_end = Least("next_cutoff", Coalesce("supply_end", "next_cutoff"))
    asked = ReadingRequest.objects.filter(contract=OuterRef("pk"), period_end=OuterRef("period_end"))
    visits = Concern.objects.filter(contract=OuterRef("pk"), kind=ConcernKind.VISIT, closed_on=None)
    return due_for_billing(today).annotate(period_end=period_end).filter(~Exists(asked), ~Exists(visits))


@garbage_collected_afterwards()
@transaction.atomic
def request_readings(contract_ids: Collection[int], today: date) -> Outcome:
    locked = list(Contract.objects.lock(contract_ids).values_list("pk", flat=True))
    contracts = list(not_yet_asked(today).filter(pk__among=locked).with_parties())
    loader = Loader(contracts, Supplier.current(), today)
    unread = [each for each in contracts if needs_reading(loader.meters(each), each.open_period)]
    text = "Der Haushalt hat die Selbstablesung abgelehnt. Bitte kostenlos ablesen (§ 40a Abs. 1 EnWG)."
    Concern.objects.bulk_create(
        Concern(
            contract=each,
            kind=ConcernKind.VISIT,
            opened_on=today,
            due_on=today + time_to_answer(each),
            text=text,
        )
        for each in unread
        if each.read_by_supplier
    )
    requests = [
        ReadingRequest(
            contract=contract, period_end=contract.open_period.end, document=_letter(contract, loader)
        )
        for contract in unread
        if not contract.read_by_supplier
    ]
    insert_rows([request.document for request in requests])
    ReadingRequest.objects.bulk_create(requests)
    outcome = Outcome()
    outcome.counts["Bitten um Zählerstand"] = len(requests)
    return outcome


def _letter(contract: Contract, loader: Loader) -> Document:
    period = contract.open_period
    meters = [meter for meter in loader.meters(contract) if meter.service_in(Period(period.end, period.end))]
    content = ReadingRequestLetter(
        period=period,
        link=reading_links.address(contract.pk, loader.supplier, loader.today),
        final=contract.next_bill_kind is BillKind.FINAL,
        reply_by=loader.today + time_to_answer(contract) - DAY,
        household=contract.household,
        remote=any(meter.metering.kind is MeterKind.SMART for meter in meters),
        registers=[
            {
                "meter": meter.number,
                "digits": meter.digits,
                "name": register.name,
                "last": max(register.readings, key=lambda state: state.day, default=None),
            }
            for meter in meters
            for register in meter.registers
        ],
    )
    return content.write(
        "Bitte teilen Sie uns Ihren Zählerstand mit", contract, loader.supplier, loader.today
    )
