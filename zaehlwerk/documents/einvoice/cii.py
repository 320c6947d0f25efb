"""The invoice in the syntax that ZUGFeRD and XRechnung share: UN/CEFACT's Cross Industry Invoice."""

import re
from base64 import b64encode
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from drafthorse.models.accounting import ApplicableTradeTax
from drafthorse.models.document import Document
from drafthorse.models.note import IncludedNote
from drafthorse.models.party import TaxRegistration
from drafthorse.models.payment import PaymentMeans, PaymentTerms
from drafthorse.models.references import AdditionalReferencedDocument
from drafthorse.models.tradelines import LineItem

from zaehlwerk.core.rounding import rounded
from zaehlwerk.customers.countries import GERMANY
from zaehlwerk.documents.einvoice import wording
from zaehlwerk.documents.einvoice.parties import Address
from zaehlwerk.documents.einvoice.snapshot import Line, Seller, Snapshot

EN_16931 = "urn:cen.eu:en16931:2017"
XRECHNUNG = f"{EN_16931}#compliant#urn:xeinkauf.de:kosit:xrechnung_3.0"
BILLING_PROCESS = "urn:fdc:peppol.eu:2017:poacc:billing:01:1.0"

INVOICE, CREDIT_NOTE, SUPPORTING_DOCUMENT = "380", "381", "916"
NOT_DEFINED, TRANSFER, DIRECT_DEBIT = "1", "58", "59"
LEITWEG_SCHEME, EMAIL_SCHEME = "0204", "EM"
YEAR_PLACES = 8

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def to_xml(invoice: Snapshot, title: str, issued_on: date, pdf: bytes) -> bytes:
    """Writes the invoice as XML.

    An XRechnung travels alone, so it carries the printed bill with all that § 40 EnWG demands.
    """
    document = Document()
    document.context.guideline_parameter.id = XRECHNUNG if invoice.buyer.leitweg_id else EN_16931
    header, trade = document.header, document.trade
    header.id, header.issue_date_time = invoice.number, issued_on
    header.type_code = CREDIT_NOTE if invoice.cancelled else INVOICE
    for note in wording.notes(invoice, title):
        header.notes.add(IncludedNote(content=_text(note)))
    for number, line in enumerate(invoice.bill.lines, 1):
        trade.items.add(_item(number, line))
    _seller(trade.agreement.seller, invoice.supplier)
    _buyer(trade, invoice)
    _sums(trade.settlement, invoice)
    _payment(trade.settlement, invoice)
    if invoice.buyer.leitweg_id:
        document.context.business_parameter.id = BILLING_PROCESS
        trade.agreement.additional_references.add(
            AdditionalReferencedDocument(
                issuer_assigned_id=invoice.number,
                type_code=SUPPORTING_DOCUMENT,
                name=title,
                attached_object=("application/pdf", f"{invoice.number}.pdf", b64encode(pdf).decode()),
            )
        )
    return bytes(document.serialize(schema="FACTUR-X_EN16931"))


def _item(number: int, line: Line) -> Any:
    item = LineItem()
    item.document.line_id, item.product.name = str(number), _text(line.name)
    price, quantity, unit = line.price, Decimal(1), "C62"
    if line.kwh is not None:
        price, quantity, unit = line.price.scaleb(-2), Decimal(line.kwh), "KWH"
    elif line.shares:
        item.product.description, price = wording.reckoning(line), line.price * (line.kw or 1)
        if len(line.shares) == 1:
            quantity, unit = Decimal(line.shares[0].days), "DAY"
            item.agreement.net.basis_quantity = line.shares[0].of, unit
        else:
            years = sum((Fraction(share.days, share.of) for share in line.shares), Fraction())
            quantity, unit = rounded(years, YEAR_PLACES), "ANN"
    # BR-27 forbids a negative price, so a bonus or discount has a negative quantity.
    item.agreement.net.amount = _plain(abs(price))
    item.delivery.billed_quantity = _plain(-quantity if price < 0 else quantity), unit
    _categorise(item.settlement.trade_tax, line.vat_rate)
    item.settlement.period.start, item.settlement.period.end = line.period.start, line.period.end
    item.settlement.monetary_summation.total_amount = line.net
    return item


def _categorise(tax: Any, rate: Decimal) -> None:
    # Category O would be closer for an untaxed fee, but BR-O-11 allows no other beside it.
    tax.type_code, tax.category_code, tax.rate_applicable_percent = "VAT", "S" if rate else "E", _plain(rate)


def _seller(party: Any, seller: Seller) -> None:
    party.name = _text(seller.name)
    party.description = _text(f"{seller.register_court}, {seller.register_number}")
    party.legal_organization.id = _text(seller.register_number)
    party.contact.department_name = "Kundenservice"
    party.contact.telephone.number, party.contact.email.address = _text(seller.phone), seller.email
    _address(party, seller)
    party.electronic_address.uri_ID = EMAIL_SCHEME, seller.email
    # A supplier without a VAT ID gives its Steuernummer, which has no country prefix.
    scheme = "VA" if seller.vat_id[:2].isalpha() else "FC"
    party.tax_registrations.add(TaxRegistration(id=(scheme, _text(seller.vat_id))))


def _buyer(trade: Any, invoice: Snapshot) -> None:
    buyer, party = invoice.buyer, trade.agreement.buyer
    trade.agreement.buyer_reference = buyer.leitweg_id or invoice.account
    trade.agreement.contract.issuer_assigned_id = invoice.account
    party.id, party.name = invoice.customer_number, _text(buyer.name)
    _address(party, buyer.address)
    party.address.line_two = _text(buyer.addition)
    if buyer.leitweg_id:
        party.electronic_address.uri_ID = LEITWEG_SCHEME, buyer.leitweg_id
    elif buyer.email:
        party.electronic_address.uri_ID = EMAIL_SCHEME, buyer.email
    if buyer.vat_id:
        party.tax_registrations.add(TaxRegistration(id=("VA", buyer.vat_id)))
    trade.delivery.ship_to.id = invoice.supply_point.malo_id
    _address(trade.delivery.ship_to, buyer.supplied_at)
    trade.delivery.event.occurrence = invoice.period.end


def _address(party: Any, place: Address | Seller) -> None:
    address = party.address
    address.line_one, address.postcode = _text(place.street), place.postcode
    address.city_name = _text(place.city)
    address.country_id = place.country if isinstance(place, Address) else GERMANY


def _sums(settlement: Any, invoice: Snapshot) -> None:
    bill, sums = invoice.bill, settlement.monetary_summation
    settlement.currency_code = "EUR"
    settlement.period.start, settlement.period.end = invoice.period.start, invoice.period.end
    for each in bill.taxes:
        tax = ApplicableTradeTax(calculated_amount=each.vat, basis_amount=each.net)
        _categorise(tax, each.rate)
        if not each.rate:
            tax.exemption_reason = "Nicht umsatzsteuerbar"
        settlement.trade_tax.add(tax)
    sums.line_total, sums.tax_basis_total, sums.grand_total = bill.net, bill.net, bill.gross
    sums.tax_total_other_currency.add((bill.vat, "EUR"))
    sums.prepaid_total, sums.due_amount = rounded(bill.paid), bill.gross - bill.paid
    if earlier := invoice.cancelled or invoice.replaces:
        reference = settlement.invoice_referenced_document
        reference.issuer_assigned_id, reference.issue_date_time = earlier.number, earlier.date


def _payment(settlement: Any, invoice: Snapshot) -> None:
    terms, means = (
        PaymentTerms(description=wording.payment_terms(invoice)),
        PaymentMeans(type_code=NOT_DEFINED),
    )
    settlement.payment_reference = f"{invoice.account} {invoice.number}"
    if (account := invoice.settlement) and account.total > 0 and not account.is_carried:
        if account.due_with_bill:
            terms.due = account.due_date
        if invoice.debit:
            means.type_code, means.payer_account.iban = DIRECT_DEBIT, invoice.buyer.debited_iban
            settlement.creditor_reference_id = invoice.supplier.creditor_id
            terms.debit_mandate_id = _text(invoice.debit.reference)
        else:
            means.type_code, means.payee_account.iban = TRANSFER, invoice.supplier.iban
            means.payee_account.account_name = _text(invoice.supplier.name)
    settlement.payment_means.add(means)
    settlement.terms.add(terms)


def _plain(number: Decimal) -> str:
    """Formats a number without an exponent, which an XML decimal may not have."""
    return f"{number.normalize():f}"


def _text(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)
