import datetime
from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from ninja import Router, Schema
from pydantic import Field

from zaehlwerk.api.access import Call, writes
from zaehlwerk.api.errors import invalid
from zaehlwerk.api.idempotency import KEY_HEADER, once
from zaehlwerk.api.lookups import named
from zaehlwerk.api.models import Scope, Token
from zaehlwerk.api.values import Day, Euros, EurosIn, Input, Name, Text, like
from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.workflows import arrears

router = Router(tags=["payments"])


_EXAMPLE: Any = {"contract": "V01", "date": "2026-02-10", "amount": "80.50", "purpose": "Abschlag Februar"}


class PaymentIn(Input, json_schema_extra={"examples": [_EXAMPLE]}):
    contract: Name
    date: Day = Field(description="When the money arrived.")
    amount: EurosIn
    purpose: Text | None = like(Entry, "text")


class PaymentOut(Schema):
    id: int
    contract: str
    date: datetime.date
    amount: Euros


def _book(body: PaymentIn, token: Token, today: datetime.date) -> PaymentOut:
    contract = named("contract", Contract.objects.all(), number=body.contract)
    if not body.amount:
        raise invalid([("amount", "Eine Zahlung muss größer als 0 sein.")])
    if body.date > today:
        raise invalid([("date", f"Das liegt nach dem Buchungstag, dem {german.day(today)}.")])
    books = Books([contract.pk], today)
    entry = books.post(contract.pk, EntryKind.PAYMENT, -body.amount, date=body.date, text=body.purpose or "")
    books.settle(contract.pk)
    books.save()
    record(contract, today, f"Zahlung von {german.euro(body.amount)} gebucht. {token.origin}")
    return PaymentOut(id=entry.pk, contract=contract.number, date=body.date, amount=body.amount)


@router.post("/payments", **writes(Scope.PAYMENTS, PaymentOut, "For money that no bank statement will book."))
def post_payment(request: Call, response: HttpResponse, body: PaymentIn, key: str = KEY_HEADER) -> Any:
    today = timezone.localdate()
    answer = once(request, response, key, body, lambda: _book(body, request.auth, today))
    # A payment may halt a cut. That sends mail, so it follows the commit, and a retry makes up for it.
    arrears.react(today)
    return answer
