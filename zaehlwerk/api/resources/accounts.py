import datetime
from typing import Any

from ninja import Query, Router, Schema

from zaehlwerk.api.access import Call, reads
from zaehlwerk.api.lookups import Page, Paging, one, page
from zaehlwerk.api.models import Scope
from zaehlwerk.api.resources.bills import InvoiceOut
from zaehlwerk.api.resources.documents import LetterOut, pdf_address
from zaehlwerk.api.values import Euros, Name
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.documents.models import Document
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.upcoming import Method
from zaehlwerk.reports.accounts import accounts

router = Router(tags=["accounts"])


class ItemOut(Schema):
    kind: EntryKind
    due_date: datetime.date
    amount: Euros
    open: Euros
    text: str
    refund_by: datetime.date | None
    reference: str = ""


class EarlierBillOut(Schema):
    """A bill of the system before this one. `/old-bills` has its PDF."""

    number: str
    date: datetime.date | None
    start: datetime.date
    end: datetime.date
    kwh: int
    gross: Euros


class ReceivedOut(Schema):
    date: datetime.date
    amount: Euros
    purpose: str


class NextPaymentOut(Schema):
    """The first payment from today on, with any credit deducted."""

    date: datetime.date
    amount: Euros
    method: Method


class DunningOut(Schema):
    stage: Stage
    earliest_cut: datetime.date | None


class ClarificationOut(Schema):
    reason: Reason
    text: str


class AccountOut(Schema):
    """What `zaehlwerk accounts` prints. A positive balance is owed by the customer."""

    contract: str
    balance: Euros
    supply_end: datetime.date | None
    installment: Euros | None
    next_payment: NextPaymentOut | None = None
    invoices: list[InvoiceOut]
    old_bills: list[EarlierBillOut] = []
    items: list[ItemOut]
    payments: list[ReceivedOut]
    letters: list[LetterOut]
    dunning: DunningOut | None
    clarifications: list[ClarificationOut]


class AccountQuery(Paging):
    customer: Name | None = None


def _accounts(contracts: list[Contract]) -> list[dict[str, Any]]:
    """Returns what `accounts` prints, with an API address in place of each path on the server."""
    chosen = Contract.objects.filter(pk__in=[contract.pk for contract in contracts])
    found = {account["contract"]: account for account in accounts(chosen)}
    printed = Document.objects.without_secrets().filter(contract__in=contracts).exclude(file="").only("file")
    addresses = {document.file.path: pdf_address(document) for document in printed}
    for account in found.values():
        for letter in account["letters"]:
            letter["file"] = addresses.get(letter["file"])
    return [found[contract.number] for contract in contracts]


@router.get("/accounts", **reads(Scope.ACCOUNTS, Page[AccountOut]))
def list_accounts(request: Call, query: Query[AccountQuery]) -> Any:
    found = page(request, Contract.objects.only("number"), query, customer__number=query.customer)
    return found | {"items": _accounts(found["items"])}


@router.get("/accounts/{path:contract}", **reads(Scope.ACCOUNTS, AccountOut, 404))
def get_account(request: Call, contract: Name) -> Any:
    return _accounts([one(Contract.objects.all(), number=contract)])[0]
