import csv
import json
from base64 import b64decode
from decimal import Decimal
from io import BytesIO, StringIO
from pathlib import Path

import openpyxl
import pytest
from django.core.management import CommandError
from django.urls import reverse
from lxml import etree
from pypdf import PdfReader

from tests.clerk import text
from tests.documents.schematron import violations
from tests.metering.edifact import MELO, blocks_in
from tests.office import CASES, IBAN, on, with_mandate
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Bill, Correction
from zaehlwerk.contracts.models import BonusClaim, Contract
from zaehlwerk.core import german
from zaehlwerk.customers.models import Customer, SupplyPoint
from zaehlwerk.documents.archive import read_archived, read_xml, render
from zaehlwerk.documents.models import Document
from zaehlwerk.tariffs.models import Fee

EXPECTED = json.loads((CASES / "expected.json").read_text())
FIRM = {"Anrede": "Firma", "Vorname": "", "Name": "Bäckerei Korn GmbH"}
LEITWEG = "991-03730-19"
AUTHORITY = FIRM | {"Leitweg-ID": LEITWEG, "E-Mail": "rechnung@amt.example"}


class Invoice:
    def __init__(self, document):
        self.xml = read_xml(document)[1]
        self.root = etree.fromstring(self.xml)

    def all(self, path):
        return [each.text for each in self.root.iterfind(".//{*}" + path.replace("/", "/{*}"))]

    def __getitem__(self, path):
        [only] = self.all(path)
        return only

    @property
    def sums(self):
        names = ("TaxBasisTotal", "TaxTotal", "GrandTotal", "TotalPrepaid", "DuePayable")
        return [Decimal(self[f"{name}Amount"]) for name in names]


def billed(office, day="2026-01-05", **columns):
    office.contract("A", Abschlag=0, **columns)
    office.read("A", "2025-12-31", 3500)
    office.night(day)
    return Bill.objects.get().document


def valid(document):
    invoice = Invoice(document)
    assert violations(invoice.xml) == []
    for item in invoice.root.iterfind(".//{*}IncludedSupplyChainTradeLineItem"):
        price, base, quantity, total = (
            Decimal(item.findtext(f".//{{*}}{name}", "1"))
            for name in ("ChargeAmount", "BasisQuantity", "BilledQuantity", "LineTotalAmount")
        )
        assert abs(price * quantity / base - total) <= Decimal("0.00501")
    return invoice


def test_every_case_billed_to_a_firm_and_its_storno_pass_the_schematron(office):
    rows = list(csv.DictReader(StringIO((CASES / "contracts.csv").read_text("utf-8-sig")), delimiter=";"))
    office.load("contracts", [row | {"Anrede": "Firma"} for row in rows])
    for kind in ("readings", "calorific-values"):
        office.load(kind, CASES / f"{kind}.csv")
    office.night("2026-02-10")

    invoices = {}
    for number, expected in EXPECTED.items():
        invoice = invoices[number] = valid(Bill.objects.get(contract__number=number).document)
        net, vat, gross, paid = (Decimal(expected[key]) for key in ("net", "vat", "gross", "paid"))
        assert invoice.sums == [net, vat, gross, paid, gross - paid], number
        assert sorted(invoice.all("SpecifiedTradeSettlementLineMonetarySummation/LineTotalAmount")) == sorted(
            line.split(": ")[-1].split(" at ")[0] for line in expected["lines"]
        )
        printed = office.letter(number, "invoice")
        assert all(f"{german.number(amount, 2)} €" in printed.replace("−", "-") for amount in invoice.sums)
    assert any(each.sums[-1] < 0 for each in invoices.values())
    assert any(len(each.all("ApplicableTradeTax/BasisAmount")) == 2 for each in invoices.values())

    recent = list(Bill.objects.filter(end__gte=on("2023-02-10")).select_related("contract"))
    assert recent
    for bill in recent:
        corrections.cancel_only(bill, "Falscher Zeitraum.", on("2026-02-11"), traceable=True)
    office.night("2026-02-11", only="documents")
    for bill in recent:
        storno = valid(Bill.objects.get(contract=bill.contract, kind="cancellation").document)
        assert storno.sums == invoices[bill.contract.number].sums
        assert storno["ExchangedDocument/TypeCode"] == "381"
        assert storno["InvoiceReferencedDocument/IssuerAssignedID"] == bill.number
        printed = office.letter(bill.contract.number, "cancellation")
        assert all(f"{german.number(abs(storno.sums[n]), 2)} €" in printed for n in (2, 4))


def test_the_schematron_finds_a_wrong_cent(office):
    invoice = Invoice(billed(office, **FIRM))
    gross = invoice["GrandTotalAmount"]
    wrong = invoice.xml.replace(gross.encode(), str(Decimal(gross) + Decimal("0.01")).encode())
    assert "BR-CO-15" in violations(wrong)[0]


@pytest.mark.pdf
def test_the_example_of_the_manual(office, mailoutbox):
    example = blocks_in("e-invoices.md")
    office.load("contracts", example["csv"], "2026-01-05")
    office.load("readings", example["text"], "2026-01-05")
    office.night("2026-01-05")

    [letter] = [each for each in office.account("F1")["letters"] if each["kind"] == "invoice"]
    pdf, invoice = (
        PdfReader(Path(letter["file"])),
        valid(Document.objects.get(kind="invoice", contract__number="F1")),
    )
    [file] = pdf.attachment_list
    assert (file.name, file.subtype, file.associated_file_relationship) == (
        "factur-x.xml",
        "/text/xml",
        "/Alternative",
    )
    assert file.content == invoice.xml
    assert [each.get_object()["/UF"] for each in pdf.root_object["/AF"]] == ["factur-x.xml"]
    assert pdf.root_object["/OutputIntents"]
    xmp = etree.fromstring(pdf.root_object["/Metadata"].get_data())
    names = ("part", "conformance", "DocumentFileName", "ConformanceLevel", "prefix")
    assert [xmp.findtext(f".//{{*}}{name}") for name in names] == ["3", "B", "factur-x.xml", "EN 16931", "fx"]
    assert invoice["BuyerTradeParty/SpecifiedTaxRegistration/ID"] == "DE136695976"
    assert invoice["TotalPrepaidAmount"] == "900.00"
    printed = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    assert all(f"{german.number(abs(amount), 2)} €" in printed for amount in invoice.sums)

    [mail] = [each for each in mailoutbox if each.subject.startswith("Jahresrechnung")]
    assert [(name[-4:], kind) for name, _, kind in mail.attachments] == [(".xml", "application/xml")]
    office.audit()


def test_an_xrechnung_has_its_mandatory_fields_and_is_mailed_and_fetched_as_xml(office, clerk, mailoutbox):
    document = billed(office, **AUTHORITY, **with_mandate("A"))
    invoice = Invoice(document)

    assert invoice["GuidelineSpecifiedDocumentContextParameter/ID"].endswith("kosit:xrechnung_3.0")
    # The ZUGFeRD rules know every identifier of a profile except XRechnung's.
    assert violations(invoice.xml.replace(b"#compliant#urn:xeinkauf.de:kosit:xrechnung_3.0", b"")) == []
    assert invoice["BuyerReference"] == invoice["BuyerTradeParty/URIUniversalCommunication/URIID"] == LEITWEG
    for path in (
        "BusinessProcessSpecifiedDocumentContextParameter/ID",
        "SellerTradeParty/URIUniversalCommunication/URIID",
        "DefinedTradeContact/DepartmentName",
        "DefinedTradeContact/TelephoneUniversalCommunication/CompleteNumber",
        "DefinedTradeContact/EmailURIUniversalCommunication/URIID",
        "CreditorReferenceID",
    ):
        assert invoice[path]
    assert invoice["SpecifiedTradeSettlementPaymentMeans/TypeCode"] == "59"
    assert (invoice["IBANID"], invoice["DirectDebitMandateID"]) == (IBAN, "M-A")
    assert b64decode(invoice["AttachmentBinaryObject"]).startswith(b"%PDF")
    assert list(PdfReader(BytesIO(read_archived(document))).attachments) == ["xrechnung.xml"]

    [mail] = [each for each in mailoutbox if each.subject == document.title]
    assert (mail.to, mail.attachments[0][1]) == (["rechnung@amt.example"], invoice.xml)
    url = reverse("backoffice:document", args=[document.pk]) + "?format=xml"
    assert url in clerk.get("admin:documents_document_changelist").content.decode()
    assert clerk.client.get(url).getvalue() == invoice.xml


def test_a_consumer_gets_a_plain_pdf(office, clerk):
    document = billed(office)
    assert not PdfReader(BytesIO(read_archived(document))).attachments
    assert "keine E-Rechnung" in text(clerk.get("backoffice:document", document.pk, format="xml"))


@pytest.mark.parametrize(
    ("day", "email", "channel"),
    [
        ("2026-12-31", "a@korn.example", "post"),
        ("2027-01-01", "a@korn.example", "email"),
        ("2027-01-01", "", "post"),
    ],
)
def test_from_2027_a_firms_bill_goes_by_email_without_its_consent(office, clerk, day, email, channel):
    assert billed(office, day, **FIRM, **{"E-Mail": email}).channel == channel
    lacking = clerk.get("admin:customers_customer_changelist", mangel="adresse")
    assert lacking.context["cl"].result_count == (not email)


def test_the_xml_comes_from_the_snapshot_and_keeps_text_as_text(office):
    name = 'Korn & <Söhne> "]]>" GmbH'
    document = billed(office, **FIRM | {"Name": name})
    Customer.objects.update(name="Anders AG", leitweg_id=LEITWEG)

    assert valid(document)["BuyerTradeParty/Name"] == name
    assert PdfReader(BytesIO(render(document))).attachments["factur-x.xml"] == [Invoice(document).xml]


def test_a_corrected_bill_names_the_one_it_replaces_and_what_was_paid_on_it(office):
    first = billed(office, **FIRM)
    office.pay("A", "2026-01-10", 100)
    corrections.propose(Bill.objects.all(), "Falsch\x0b<abgelesen>.", on("2026-01-11"), traceable=True)
    office.night("2026-01-11")
    corrections.release(Correction.objects.get(automatic=False))
    office.night("2026-01-12")

    storno, second = (valid(bill.document) for bill in Bill.objects.order_by("number")[1:])
    assert "Der Grund: Falsch <abgelesen>." in storno.all("IncludedNote/Content")[1]
    assert second["InvoiceReferencedDocument/IssuerAssignedID"] == first.content["number"]
    assert german.euro(second.sums[-1] - 100) in second["SpecifiedTradePaymentTerms/Description"]


def test_a_bonus_has_a_negative_quantity(office):
    contract = office.contract("A", **FIRM)
    BonusClaim.objects.create(
        contract=contract, name="Treuebonus", kind="loyalty", gross=119, earned_on=on("2025-06-01")
    )
    office.read("A", "2025-12-31", 3500)
    office.night("2026-01-05")

    invoice = valid(Bill.objects.get().document)
    assert (invoice.all("ChargeAmount")[-1], invoice.all("BilledQuantity")[-1]) == ("100", "-1")


def test_an_untaxed_fee_stands_beside_taxed_lines(office):
    Fee.objects.filter(kind="interim_bill").update(vat=False)
    office.contract("A", cutoff="2025-03-31", Turnus=3, **FIRM)
    office.read("A", "2025-03-31", 1700)
    office.night("2025-04-02")

    invoice = valid(Bill.objects.get().document)
    assert invoice.all("ApplicableHeaderTradeSettlement/ApplicableTradeTax/CategoryCode") == ["S", "E"]


def test_the_bill_names_the_messlokation_and_its_metering_operator(office, clerk):
    operator = {
        "MeLo-ID": MELO,
        "Messstellenbetreiber": "Messwerk Süd GmbH",
        "MSB-Codenummer": "9900000000034",
    }
    billed(office, **AUTHORITY, **operator)

    printed = office.letter("A", "invoice")
    assert "Messstellenbetreiber Messwerk Süd GmbH, Codenummer 9900000000034" in printed
    assert f"Messlokation {MELO}" in printed
    assert f"Leitweg-ID {LEITWEG}" in printed
    [exported] = office.preview("contracts", _renumbered(clerk))
    assert [exported[key] for key in ("melo_id", "operator_code", "leitweg_id")] == [
        MELO,
        "9900000000034",
        LEITWEG,
    ]


def _renumbered(clerk):
    """The exported contract as the next tenant's."""
    header, row = openpyxl.load_workbook(
        BytesIO(clerk.get("backoffice:export", "contracts").getvalue())
    ).active.values
    Contract.objects.update(supply_end=on("2025-12-31"))
    kept = {name: value for name, value in zip(header, row, strict=True) if isinstance(value, str)}
    days = {"Lieferbeginn": "2026-01-01", "Nächste Abrechnung": "2026-12-31"}
    return [kept | days | {"Vertragskonto": "B", "Jahresverbrauch": 2500}]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"Leitweg-ID": "991-03730-18"}, "Leitweg-ID ist ungültig"),
        ({"USt-IdNr.": "DE136695975"}, "USt-IdNr. ist ungültig"),
        ({"MeLo-ID": "DE123"}, "33 Stellen"),
        ({"MeLo-ID": MELO}, "gehört schon zur MaLo-ID"),
        ({"Messstellenbetreiber": "Messwerk"}, "gehören zusammen"),
    ],
)
def test_bad_identifiers_are_refused(office, columns, words):
    with pytest.raises(CommandError, match=words):
        office.load("contracts", [office.row("A", **{"MeLo-ID": MELO}), office.row("B", **columns)])
    assert not SupplyPoint.objects.exists()
