import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.clerk import text
from tests.office import IBAN
from tests.visitor import Visitor, household, photo
from zaehlwerk.contracts.models import Order
from zaehlwerk.core.branding import palette, validate_logo
from zaehlwerk.core.models import Supplier
from zaehlwerk.tariffs.models import Tariff, TariffVersion

ORDER = {
    "kind": "move_in",
    "first_name": "Nora",
    "name": "Neu",
    "email": "nora@post.example",
    "street": "Am Anger",
    "house_number": "7",
    "postcode": "09999",
    "city": "Musterstadt",
    "meter_number": "Z-N",
    "expected_kwh": "2.500",
    "meter_kind": "konventionell",
}


def test_the_calculator_prices_a_year_with_the_tariffs_that_fit(guest):
    page = guest.read("calculator", sparte="electricity", kwh="2.500")

    # (2,500 × 32.77 ct + 121.50 + 13.91) × 1.19
    assert "1.136,05 € im Jahr Das sind 12 Abschläge zu 95,00 €" in page
    assert "Wärmespeicher" not in page
    assert "Erdgas" not in page
    assert "Wärmespeicher" in guest.read("calculator", sparte="electricity", kwh=6000, nt=4000)


@pytest.mark.parametrize(
    "query", [{"kwh": "viel"}, {"kwh": "0"}, {"kwh": "9" * 5000}, {"kwh": 100, "nt": 101}]
)
def test_the_calculator_points_at_a_bad_figure(guest, query):
    assert "Bitte prüfen Sie Ihre Angaben" in guest.read("calculator", sparte="electricity", **query)


def test_a_price_sheet_shows_gross_prices_with_their_parts_and_no_draft(guest):
    tariff = Tariff.objects.get(code="strom-basis")
    draft = TariffVersion.objects.create(tariff=tariff, valid_from="2026-06-01", is_draft=True)
    page = guest.read("tariff", tariff.code)

    assert "39,00 ct/kWh" in page
    assert "Netzentgelt 6,42" in page
    assert "01.06.2026" not in page
    assert guest.client.get(guest.url("price_sheet", tariff.code, draft.pk)).status_code == 404
    assert guest.get("price_sheet", tariff.code, tariff.versions.first().pk).getvalue().startswith(b"%PDF")


def test_a_closed_tariff_leaves_the_portal_unless_the_law_keeps_it_there(guest):
    special, basic = (Tariff.objects.get(code=code) for code in ("strom-natur", "strom-basis"))
    assert special.name in guest.read("tariffs")
    Tariff.objects.update(closed=True)

    for page in (guest.read("tariffs"), guest.read("calculator", sparte="electricity", kwh=2500)):
        assert (special.name in page, basic.name in page) == (False, True)
    assert guest.client.get(guest.url("order", special.code)).status_code == 404


def test_an_order_binds_only_with_the_last_button_and_only_once(guest, mailoutbox):
    summary = guest.send("order", "strom-basis", **ORDER)
    assert "1.136,05 €" in summary
    assert "zahlungspflichtig bestellen" in summary
    assert not Order.objects.exists()

    pages = {guest.send("order", "strom-basis", step="order", **ORDER) for _ in range(2)}

    order = Order.objects.get()
    assert (order.is_open, order.expected_kwh, order.at_a_distance, order.advertising_post) == (
        True,
        2500,
        True,
        False,
    )
    assert [f"hat die Nummer {order.pk}" in page for page in pages] == [True]
    assert [(each.to, each.subject) for each in mailoutbox] == [
        (["nora@post.example"], "Ihr Auftrag ist eingegangen")
    ]
    assert Visitor().client.get("/bestellt/").status_code == 404


@pytest.mark.parametrize(
    ("tariff", "values", "complaint"),
    [
        ("strom-basis", {"iban": IBAN}, "Zur Lastschrift gehören die IBAN und das Mandat"),
        ("strom-basis", {"iban": "DE00123", "mandate": "on"}, "IBAN ist ungültig"),
        ("strom-basis", {"wished_start": "2026-02-16"}, "nur auf ausdrücklichen Wunsch"),
        ("strom-basis", {"wished_start": "2026-01-01", "early_start": "on"}, "frühestens am 12.02.2026"),
        ("strom-basis", {"billing_street": "Postweg"}, "braucht Straße, PLZ und Ort"),
        ("strom-basis", {"name": "Neu\nBcc: x@y.example"}, "Zeilenumbrüche"),
        ("strom-waerme", {}, "Bitte prüfen Sie Ihre Angaben: Der Zähler hat zwei Zählwerke"),
    ],
)
def test_an_order_that_cannot_work_is_refused_with_the_reason(guest, tariff, values, complaint):
    assert complaint in guest.send("order", tariff, step="order", **ORDER | values)
    assert not Order.objects.exists()


def test_an_order_does_not_tell_who_is_supplied_already(office, guest):
    taken = household(office).supply_point.malo_id

    assert "Vielen Dank" in guest.send("order", "strom-basis", step="order", malo_id=taken, **ORDER)


def test_a_customers_order_joins_their_number_only_when_they_are_logged_in(erika, guest):
    values = ORDER | {
        "first_name": "Erika",
        "name": "Beispiel",
        "email": "erika@post.example",
        "step": "order",
    }
    guest.send("order", "strom-basis", **values)
    erika.send("/bestellen/strom-natur/", **values)

    assert [each.customer for each in Order.objects.order_by("pk")] == [None, erika.contract.customer]


def test_orders_are_limited(guest):
    answers = [guest.post("order", "strom-basis", step="order", **ORDER).status_code for _ in range(6)]

    assert answers == [200] * 5 + [429]


def test_the_pages_wear_the_suppliers_logo_and_a_readable_shade_of_its_colour(guest):
    supplier = Supplier.current()
    supplier.colour = "#ffdd00"
    supplier.logo.save("logo.png", photo(kind="PNG"))

    assert (
        f'src="/{supplier.logo.name}" alt="Stadtwerke Musterstadt GmbH"'
        in guest.get("start").content.decode()
    )
    assert guest.get(f"/{supplier.logo.name}")["Content-Type"] == "image/png"
    assert "--brand: #ffdd00" in guest.read("colours")
    # #767676 is the lightest grey with a contrast of 4.5 against white.
    assert palette("#ffffff")["strong"] < "#767676"
    assert palette("#003366")["strong"] == "#003366"


@pytest.mark.parametrize(
    "content", [b"<svg onload='x()'/>", photo().read() + bytes(600_000)], ids=["svg", "large"]
)
def test_a_logo_is_a_small_picture(content):
    with pytest.raises(ValidationError, match="Das Logo"):
        validate_logo(SimpleUploadedFile("logo.png", content))


def test_the_model_agreement_names_the_statutory_lengths(guest):
    page = text(guest.get("model_agreement"))

    assert "zwischen 6 und 18 Monaten, bei mehr als 300,00 € Rückstand zwischen 12 und 24" in page
