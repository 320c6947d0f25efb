"""Every row that is about a customer. Disclosure and erasure both start from this list."""

from datetime import date
from typing import Any

from django.db.models import Q, QuerySet

from zaehlwerk.billing.models import AnnouncedAmount, Bill, InstallmentPlan, Takeover
from zaehlwerk.campaigns.models import Binding
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.contracts.models import BonusClaim, Concern, Event, Note, Party, TariffChange
from zaehlwerk.customers.models import Customer, SupplyPoint
from zaehlwerk.documents.models import Document, FiledDocument
from zaehlwerk.dunning.models import Block, Case, Restoration
from zaehlwerk.ledger.models import Adjustment, Arrangement, Entry
from zaehlwerk.mandates.models import Mandate, PayoutAccount
from zaehlwerk.metering.models import Reading, ReportedValue, StateNumber
from zaehlwerk.payments.models import Approval, BankLine, Instruction
from zaehlwerk.selfservice.models import Declaration, ReportedReading
from zaehlwerk.takeovers.models import OldBill, OldItem

_BY_CONTRACT: tuple[Any, ...] = (
    Mandate, PayoutAccount, InstallmentPlan, Bill, Entry, Instruction, Concern, Event, Clarification,
    Note, Block, Declaration, ReportedReading, Approval, Arrangement, Case, Binding, BonusClaim, TariffChange,
    AnnouncedAmount, Takeover, OldItem, OldBill, Adjustment, Restoration, FiledDocument,
)  # fmt: skip


def holdings(customer: Customer) -> list[QuerySet[Any]]:
    contracts = customer.contracts.all()
    during = reported = Q(pk=None)
    for contract in contracts:
        days = contract.supply_start, contract.supply_end or date.max
        during |= Q(register__meter__supply_point=contract.supply_point_id, date__range=days)
        reported = reported | Q(supply_point=contract.supply_point_id, end__range=days)
    instructions = Instruction.objects.filter(contract__in=contracts).exclude(end_to_end_id="")
    lines = Q(entries__contract__in=contracts) | Q(end_to_end_id__in=instructions.values("end_to_end_id"))
    return [
        Customer.objects.filter(Q(pk=customer.pk) | Q(merged_into=customer)),
        Party.objects.filter(Q(contract__in=contracts) | Q(person=customer)),
        customer.consents.all(),
        customer.accesses.all(),
        customer.invitations.all(),
        customer.orders.all(),
        contracts,
        SupplyPoint.objects.filter(Q(pk__in=contracts.values("supply_point")) | Q(owner=customer)),
        Reading.objects.filter(during),
        ReportedValue.objects.filter(reported),
        StateNumber.objects.filter(supply_point__in=contracts.values("supply_point")),
        *(model.objects.filter(contract__in=contracts) for model in _BY_CONTRACT),
        BankLine.objects.filter(pk__in=BankLine.objects.filter(lines).values("pk")),
        Document.objects.filter(Q(contract__in=contracts) | Q(order__customer=customer)),
    ]
