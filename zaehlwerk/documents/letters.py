"""Writing a letter: everything that it will print is copied now."""

from datetime import date
from typing import Any

import msgspec

from zaehlwerk.contracts.models import Contract, Order
from zaehlwerk.core.models import Company, Supplier
from zaehlwerk.core.money import encode_money
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.core.workdays import add_workdays, earliest_due
from zaehlwerk.customers.models import SupplyPoint
from zaehlwerk.documents import addressing
from zaehlwerk.documents.einvoice.parties import MANDATORY_FROM
from zaehlwerk.documents.models import Channel, Document, LetterKind, LetterWording, Visibility


def write(
    kind: LetterKind, title: str, contract: Contract, supplier: Supplier, today: date, /, **body: Any
) -> Document:
    """Returns a letter as an unsaved document. Load the contract `with_parties`."""
    document = draft(kind, title, contract, supplier, today, **body)
    document.content = frozen(document.content)
    return document


def draft(
    kind: LetterKind, title: str, contract: Contract, supplier: Supplier, today: date, /, **body: Any
) -> Document:
    """Works like `write`, but leaves the content as it is until the database takes it as JSON."""
    customer, point = contract.customer, contract.supply_point
    to = (
        addressing.to_person(customer, point)
        if kind.is_personal
        else addressing.for_contract(contract, today)
    )
    numbers = {"customer_number": customer.number, "account": contract.number}
    content = _frame(kind, supplier, to, point, point.commodity) | numbers | body
    return Document(contract=contract, kind=kind, title=title, date=today, content=content)


def issue_for_order(kind: LetterKind, title: str, order: Order, today: date, /, **body: Any) -> Document:
    to = addressing.to_person(order.party, order)
    content = (
        _frame(kind, Supplier.current(), to, order, order.tariff.commodity)
        | {"order_number": order.pk}
        | body
    )
    return Document.objects.create(order=order, kind=kind, title=title, date=today, content=frozen(content))


def _frame(
    kind: LetterKind,
    supplier: Supplier,
    to: addressing.Addressing,
    point: SupplyPoint | Order,
    commodity: str,
) -> dict[str, Any]:
    frame = {
        "supplier": letterhead(supplier),
        "recipient": to.lines,
        "greeting": to.greeting,
        "commodity": Commodity(commodity).label,
        "supply_point": {
            "street": f"{point.street} {point.house_number}",
            "flat": point.flat,
            "town": f"{point.postcode} {point.city}",
            "malo_id": point.malo_id,
        },
    }
    if to.note and kind.visibility is not Visibility.THIRD_PARTY:
        frame["parties"] = to.note
    if wording := LetterWording.of(kind, supplier):
        frame["own_words"] = {"opening": wording.opening, "closing": wording.closing}
    return frame


def issue(kind: LetterKind, title: str, contract: Contract, today: date, /, **body: Any) -> Document:
    """Writes and saves a single letter. The next run prints and sends it."""
    document = write(kind, title, contract, Supplier.current(), today, **body)
    document.save()
    return document


def frozen(content: Any) -> Any:
    """Converts content to what JSON holds: dates and decimals become text."""
    return msgspec.to_builtins(content, str_keys=True, enc_hook=encode_money)


def company(party: Company) -> dict[str, Any]:
    fields = ("name", "street", "postcode", "city", "register_court", "register_number")
    return {field: getattr(party, field) for field in fields}


def letterhead(supplier: Supplier) -> dict[str, Any]:
    fields = ("vat_id", "email", "phone", "website", "iban", "creditor_id", "colour")
    # An uploaded logo is never overwritten, so its name is as good as a copy.
    return (
        company(supplier)
        | {field: getattr(supplier, field) for field in fields}
        | {"logo": str(supplier.logo)}
    )


def channel_for(contract: Contract, day: date) -> Channel:
    return Channel.EMAIL if contract.addressee_on(day).takes_email_on(day) else Channel.POST


def email_for(document: Document, day: date) -> str:
    """Returns the e-mail address that a letter goes to, or an empty text if it goes by post."""
    if LetterKind(document.kind).is_secret:
        return ""
    if "to_email" in document.content:
        return str(document.content["to_email"])
    if contract := document.contract:
        addressee = contract.customer if LetterKind(document.kind).is_personal else contract.addressee_on(day)
        # A business need not agree to an e-invoice (§ 14(1) UStG), and paper is none.
        if (buyer := document.content.get("buyer")) and (buyer["leitweg_id"] or day >= MANDATORY_FROM):
            return addressee.email
        return addressee.email if not document.by_post and addressee.takes_email_on(day) else ""
    return document.order.party.email if document.order else ""


def receipt(
    contract: Contract | None, supplier: Supplier, sent_on: date, channel: Channel | None = None
) -> date:
    """Returns the day on which a letter is taken to arrive."""
    if (channel or (contract and channel_for(contract, sent_on))) is Channel.EMAIL:
        return sent_on + DAY
    return add_workdays(
        sent_on, supplier.postal_days, contract.land(supplier) if contract else supplier.state
    )


def expected_receipt(
    contract: Contract, supplier: Supplier, written_on: date, channel: Channel | None = None
) -> date:
    """Returns the day on which a letter will arrive, given that the next run sends it."""
    sent_on = written_on + DAY if supplier.dispatched_on == written_on else written_on
    return receipt(contract, supplier, sent_on, channel)


def due_date(contract: Contract, supplier: Supplier, sent_on: date) -> date:
    """Returns the first day on which what a letter of this day demands can be due."""
    return earliest_due(expected_receipt(contract, supplier, sent_on), contract.land(supplier))
