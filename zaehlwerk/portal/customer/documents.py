"""The Postbox, a bill explained, and the Vertragskonto."""

from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any

from allauth.core import ratelimit
from django.core.paginator import Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks.downloads import attachment, pdf_response
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import Period
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.documents import archive, letters
from zaehlwerk.documents.models import LetterKind
from zaehlwerk.ledger.letter_contents import AccountStatement
from zaehlwerk.ledger.open_items import Claim, OpenItems
from zaehlwerk.ledger.statement import statement
from zaehlwerk.mandates.notice import debit_notices
from zaehlwerk.portal.customer.pages import ContractPage
from zaehlwerk.takeovers.models import OldBill

LETTERS_A_PAGE = 25
NEXT_RATE = timedelta(days=31)


def _old_bills(page: ContractPage) -> QuerySet[OldBill]:
    bills = page.contract.old_bills.all()
    return bills.filter(end__gte=page.party.since) if page.party else bills


class Postbox(ContractPage):
    title, tab = "Postbox", "postbox"
    template_name = "portal/postbox.html"
    is_open_to_parties = True

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        found = self.letters.defer("content").annotate(bill_id=F("bill__id"))
        page = Paginator(found, LETTERS_A_PAGE).get_page(self.request.GET.get("seite"))
        unread = set(self.unread_letters.values_list("pk", flat=True))
        old_bills = [] if page.has_next() else _old_bills(self).order_by("-end")
        return super().get_context_data(page=page, unread=unread, old_bills=old_bills, **kwargs)


class Letter(ContractPage):
    tab, is_open_to_parties = "postbox", True

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        letter = get_object_or_404(self.letters, pk=kwargs["letter"])
        if not letter.file:
            archive.print_document(letter)
            letter.refresh_from_db()
        pdf = _archived_pdf(letter)
        self.access.opened.add(letter)
        return pdf_response(pdf, letter.download_name)


class OldBillFile(ContractPage):
    tab, is_open_to_parties = "postbox", True

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        bill = get_object_or_404(_old_bills(self).exclude(file=""), pk=kwargs["old_bill"])
        return pdf_response(_archived_pdf(bill), bill.download_name)


def _archived_pdf(row: archive.Archived) -> bytes:
    try:
        return archive.read_archived(row)
    except archive.DamagedFileError:
        raise Refusal(
            "Dieses Schreiben lässt sich gerade nicht öffnen. Bitte melden Sie sich bei uns."
        ) from None


class BillPage(ContractPage):
    tab, is_open_to_parties = "postbox", True
    bill: Bill

    def admit(self) -> HttpResponseBase | None:
        if refused := super().admit():
            return refused
        sent = self.letters.filter(kind=LetterKind.INVOICE)
        self.bill = get_object_or_404(self.contract.bills, pk=self.kwargs["bill"], document__in=sent)
        return None


class ExplainedBill(BillPage):
    """Explains a bill. Every figure is from the bill's own frozen copy."""

    template_name = "portal/bill.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        document = self.bill.document
        self.title = document.title
        self.access.opened.add(document)
        return super().get_context_data(issued=self.bill, copy=document.content, **kwargs)


def to_transfer(contract: Contract, claims: list[Claim], today: date) -> Decimal:
    """Returns the sum to transfer: nothing that will be debited or is on hold, and of rates only the next."""
    is_debited = contract.pk in debit_notices([contract], today)
    asked = (
        claim
        for claim in claims
        if claim.is_overdue(today)
        or not (is_debited or claim.remark or (claim.arrangement and claim.due_date > today + NEXT_RATE))
    )
    return sum((claim.amount for claim in asked), ZERO)


class _StatementPage(ContractPage):
    tab, is_open_to_parties = "account", True

    @cached_property
    def years(self) -> list[int]:
        return [day.year for day in self.contract.entries.dates("date", "year", "DESC")]

    @cached_property
    def period(self) -> Period:
        asked = self.request.GET.get("jahr")
        year = next((each for each in self.years if str(each) == asked), None)
        if year is None:
            return Period(self.today - timedelta(days=365), self.today)
        return Period(date(year, 1, 1), date(year, 12, 31) if year != self.today.year else self.today)


class Account(_StatementPage):
    title = "Ihr Vertragskonto"
    template_name = "portal/account.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        contract, today = self.contract, self.today
        return super().get_context_data(
            **statement(contract, self.period, today),
            payable=to_transfer(contract, OpenItems([contract.pk], today).claims(contract.pk), today),
            payee=letters.letterhead(self.supplier),
            debit=debit_notices([contract], today).get(contract.pk),
            **kwargs,
        )


class StatementFile(_StatementPage):
    http_method_names = ["post"]

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        if refused := ratelimit.consume_or_429(request, action=self.limit):
            return refused
        content = statement(self.contract, self.period, self.today)
        letter = AccountStatement(**content).write("Kontoauszug", self.contract, self.supplier, self.today)
        return attachment(archive.render(letter), letter.download_name, "application/pdf")
