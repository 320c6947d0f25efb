import re
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from tests.clerk import text
from tests.office import on
from tests.visitor import TODAY, Visitor, billed, household, photo
from zaehlwerk.contracts.models import Concern, Contract, Event
from zaehlwerk.core.files import MB
from zaehlwerk.metering.models import Reading
from zaehlwerk.selfservice.models import ReportedReading
from zaehlwerk.workflows.selfservice import readings


def reported():
    return [(str(each.date), each.value) for each in Reading.objects.filter(kind="customer")]


def test_a_plausible_reading_counts_at_once_and_a_second_corrects_it(erika):
    erika.send("reading", stand_ET="1400")

    assert "gespeichert" in erika.send("reading", stand_ET="1.410")
    assert reported() == [(TODAY, 1410)]


@pytest.mark.parametrize(
    ("values", "answer"),
    [
        ({"stand_ET": 900}, "niedriger als der vom 01.01.2026"),
        ({"stand_ET": 5000}, "wären das 4.000 kWh. Erwartet hätten wir etwa 400 kWh"),
        ({"stand_ET": 1001}, "wären das 1 kWh"),
        ({"stand_ET": 1410000}, "nur 6 Stellen"),
        ({"stand_ET": 1410, "day": "2026-02-11"}, "vom 01.01.2026 bis 10.02.2026"),
        ({"stand_ET": 1410, "day": "2025-12-31"}, "vom 01.01.2026 bis 10.02.2026"),
        ({"stand_ET": "NaN"}, "Bitte prüfen Sie"),
    ],
)
def test_an_odd_reading_is_not_stored_without_a_word(erika, values, answer):
    assert answer in erika.send("reading", **values)
    assert not reported()
    assert not Concern.objects.exists()


@pytest.mark.parametrize("accepted", [True, False])
def test_an_odd_reading_with_a_reason_waits_for_a_clerk(erika, accepted):
    erika.send("reading", stand_ET=5000, reason="Bautrockner")
    assert not reported()
    assert "Wir prüfen noch Ihren Stand 5.000" in erika.read("consumption")

    readings.decide(ReportedReading.objects.get(concern__closed_on=None), on(TODAY), accepted=accepted)

    assert reported() == [(TODAY, 5000)] * accepted
    assert ("Ihr gemeldeter Zählerstand" in erika.read("postbox")) is not accepted


def test_a_corrected_typo_takes_the_odd_reading_off_the_clerks_desk(erika):
    erika.send("reading", stand_ET=14100, reason="?")
    erika.send("reading", stand_ET=1410)

    assert not Concern.objects.filter(closed_on=None).exists()


def test_a_photo_is_kept_small_upright_and_without_its_metadata(erika):
    exif = Image.Exif()
    exif[0x010F], exif[0x0112] = "Geheimkamera", 6
    erika.send("reading", stand_ET=5000, reason="", photo=photo((3200, 2400), exif=exif, comment="Geheim"))

    kept = erika.get("photo", ReportedReading.objects.get().pk).getvalue()

    assert Image.open(BytesIO(kept)).size == (1200, 1600)
    assert b"Geheim" not in kept


@pytest.mark.parametrize(
    ("content", "answer"),
    [
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "kein lesbares Foto"),
        (lambda: photo(kind="GIF").read(), "kein lesbares Foto"),
        (lambda: photo((400, 300)).read()[:700], "kein lesbares Foto"),
        (lambda: photo().read().replace(b"\x08\x00\x1e\x00\x28", b"\x08\x23\x28\x23\x28"), "64 Megapixel"),
        (lambda: photo().read() + bytes(10 * MB), "größer als 10 MB"),
        (lambda: bytes(12 * MB), "Die Datei ist zu groß"),
    ],
)
def test_what_is_no_photo_or_too_large_is_refused(erika, content, answer, monkeypatch):
    # As in a process that has printed a letter.
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)
    file = SimpleUploadedFile("zaehler.jpg", content())

    assert answer in text(erika.post("reading", stand_ET=5000, day=TODAY, reason="x", photo=file))
    assert not ReportedReading.objects.exists()


def test_the_link_in_a_reading_request_takes_a_reading_for_sixty_days(office, guest, clock):
    office.contract("A", "2025-02-01", "2026-01-31", "2026-01-31", Gewichtung="linear")
    office.night("2026-02-02")
    path = re.search(r"https://\S+?(/stand/\S+/)", office.letter("A", "reading_request"))[1]

    assert "Beispiel" not in guest.read(path)
    assert "gespeichert" in guest.send(path, stand_ET=3570)
    office.night(TODAY)
    assert office.account("A")["invoices"][0]["estimated"] is False

    assert guest.client.get(path.replace("/stand/", "/stand/1")).status_code == 404
    clock.move_to("2026-04-04 10:00+02:00")
    assert guest.client.get(path).status_code == 404


def test_the_reading_at_the_end_of_supply_closes_the_account(office):
    erika = Visitor(household(office, Lieferende="2026-01-31"))

    erika.send("reading", stand_ET=1310)

    assert "schon ein anderer Stand" in erika.send("reading", stand_ET=1300)
    closing = Reading.objects.get(date="2026-01-31")
    assert (closing.kind, closing.value) == ("move_out", 1310)


@pytest.mark.parametrize(("value", "counts"), [(780, True), (700, False), (5000, False)])
def test_an_opening_reading_must_follow_the_earlier_occupants_without_showing_it(office, value, counts):
    office.load("contracts", [office.row("A", TODAY, "2026-12-31")])
    office.read("A", "2026-02-08", 777)

    page = Visitor(Contract.objects.get()).send("reading", stand_ET=value)

    assert Reading.objects.filter(kind="move_in").exists() is counts
    assert "777" not in page


def test_gas_is_judged_in_kwh_and_forecast_beyond_the_last_calorific_value(office):
    gas = {"Tarif": "gas-basis", "Zustandszahl": 1, "Brennwertbezirk": "Nord", "Jahresverbrauch": 36500}
    erika = Visitor(household(office, **gas))
    office.load("calorific-values", [{"Bezirk": "Nord", "Monat": "2026-01", "Brennwert": 10}])

    assert "gespeichert" in erika.send("reading", stand_ET=1410)
    # (36,500 × 5.471 ct + 132) × 1.19
    assert "für etwa 36.500 kWh 2.533 €" in erika.read("overview")


def test_two_registers_are_read_together(office):
    erika = Visitor(household(office, Tarif="strom-waerme", Zählwerke="HT+NT"))

    assert "Bitte prüfen Sie" in erika.send("reading", stand_HT=1100)
    erika.send("reading", stand_HT=1100, stand_NT=1310)

    assert sorted(reported()) == [(TODAY, 1100), (TODAY, 1310)]


def test_the_chart_sets_each_month_beside_the_year_before(office):
    erika = Visitor(billed(office))
    erika.send("reading", stand_ET=4650 + 41 * 15)

    page = erika.read("consumption")

    assert "01. bis 31.01.2026 465 310" in page
    assert "01. bis 10.02.2026 150 100" in page
    assert "01. bis 31.03.2025 310 –" in page


def test_a_what_if_uses_the_real_prices_and_stores_nothing(erika):
    events = Event.objects.count()

    by_reading = erika.read("what_if", stand_ET=1615)

    # (615 × 32.77 ct + 135.41 × 41/365) × 1.19, and the same for 5,475 kWh and a year
    assert "257,93 € für 615 kWh" in by_reading
    assert "für etwa 5.475 kWh 2.296 €" in by_reading
    assert "Abschlag von 95,00 €" in erika.read("what_if", kwh=2500)
    assert "Bitte geben Sie den Stand" in erika.read("what_if", kwh="")
    assert "Mit diesen Angaben" in erika.read("what_if", stand_ET=5)
    assert (reported(), Event.objects.count()) == ([], events)
