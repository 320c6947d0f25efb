from hashlib import sha256
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.installation import free_port
from tests.office import CASES, on, with_mandate
from zaehlwerk.documents.models import Document, PrintBatch
from zaehlwerk.reports.price_sheets import price_sheet_pdf
from zaehlwerk.tariffs.models import TariffVersion

BY_EMAIL = {"E-Mail": "erika@post.example", "Versand": "E-Mail"}


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages).split())


def billed(office, number="A", **columns):
    office.contract(number, taken_over="2026-01-16", **columns)
    office.read(number, "2025-12-31", 3500)


@pytest.mark.pdf
def test_the_bill_is_an_archived_pdf_a_in_which_a_name_stays_text(office):
    billed(office, Name="<b>Şahin</b> & Söhne {{ x }}")
    office.night("2026-01-16")

    pdf = Path(office.account("A")["letters"][0]["file"]).read_bytes()
    assert sha256(pdf).hexdigest() == Document.objects.get().sha256
    assert b'pdfaid:part="3"' in PdfReader(BytesIO(pdf)).trailer["/Root"]["/Metadata"].get_data()
    assert "<b>Şahin</b> & Söhne {{ x }}" in text_of(pdf)
    assert len(PdfReader(BytesIO(pdf)).pages[0].images) == 1, "the GiroCode"


@pytest.mark.pdf
def test_the_price_sheet_shows_the_published_prices(office):
    version = TariffVersion.objects.get(tariff__code="strom-basis", valid_from="2024-01-01")

    text = text_of(price_sheet_pdf(version, on("2026-02-10")))

    for figure in ("43,05", "127,35", "24,616", "32,02"):
        assert figure in text


def test_an_electricity_bill_holds_what_the_law_demands(office):
    billed(office, Vorjahresverbrauch=2345, **with_mandate("A"))
    office.night("2026-01-16")

    letter = office.letter("A", "invoice")
    for item in (
        "Amtsgericht Musterstadt", "USt-IdNr. DE123456788", "service@stadtwerke.example", "R2026-000001",
        "MaLo-ID", "Vertragsdauer", "Geltende Preise", "Nächstmöglicher Kündigungstermin 05.02.2026",
        "Messstellenbetreiber Netze Musterstadt GmbH, Codenummer 9900000000003", "bei Lieferbeginn abgelesen",
        "2.345 kWh", "4 Personen", "Schlichtungsstelle Energie", "Bundesnetzagentur", "Energieberatung",
        "§ 41c EnWG", "im Rahmen der Grundversorgung", "Stromsteuer", "Konzessionsabgabe", "KWKG-Umlage",
        "Netzentgelt", "Stromkennzeichnung für das Jahr 2024", "Norwegen 60 %", "Mandat M-A",
        "Gläubiger-ID DE98ZZZ09999999999).",
    ):  # fmt: skip
        assert item in letter


def test_a_gas_bill_discloses_co2_and_the_end_of_the_storage_levy(office):
    months = [{"Bezirk": "Süd", "Monat": f"2026-{month:02}", "Brennwert": "10,0"} for month in range(1, 13)]
    office.load("calorific-values", months)
    gas = {"Tarif": "gas-basis", "Zustandszahl": 1, "Brennwertbezirk": "Süd", "Jahresverbrauch": 10000}
    office.contract("G", "2026-01-01", "2026-12-31", "2027-01-04", **gas)
    office.read("G", "2026-12-31", 2000)
    office.night("2027-01-04")

    letter = office.letter("G", "invoice")
    # 10,000 kWh × 0.181395 kg at 60 EUR/t; the levy was last 0.289 ct/kWh.
    for item in (
        "0,20088",
        "1.813,95 kg",
        "108,84 €",
        "um 28,90 € netto",
        "Steuerbegünstigtes Energieerzeugnis!",
    ):
        assert item in letter


def test_letters_go_by_e_mail_with_consent_and_else_into_one_batch_a_day(office, mailoutbox):
    office.load("calorific-values", CASES / "calorific-values.csv")
    billed(office, "A", **BY_EMAIL)
    billed(office, "B", **{"E-Mail": "no-consent@post.example"})
    billed(office, "C")
    office.night("2026-01-16")

    [mail] = mailoutbox
    assert (mail.to, mail.subject) == (["erika@post.example"], "Jahresrechnung R2026-000001")
    assert mail.attachments[0].content.startswith(b"%PDF")
    [part] = PrintBatch.objects.get().files.all()
    # Each letter starts on a sheet of its own.
    assert (part.letters, len(PdfReader(part.file.path).pages)) == (2, 4)


def test_a_letter_that_failed_to_send_starts_no_clock(office, settings):
    working = settings.EMAIL_BACKEND
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    billed(office, **BY_EMAIL)
    office.night("2026-01-16")

    account = office.account("A")
    assert account["letters"][0]["sent"] is None
    assert account["clarifications"][0]["reason"] == "dispatch_failed"

    settings.EMAIL_BACKEND = working
    office.night("2026-01-20")
    account = office.account("A")
    assert (account["clarifications"], account["invoices"][0]["due_date"]) == ([], "2026-02-04")
