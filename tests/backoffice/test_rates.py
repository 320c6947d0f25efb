"""The page for a year's statutory rates. The rates of 2027 in these tests are invented."""

from decimal import Decimal
from io import BytesIO

import pytest
from django.contrib.auth.models import User
from django.urls import reverse
from pypdf import PdfReader

from tests.clerk import text
from zaehlwerk.campaigns.models import Campaign
from zaehlwerk.documents.models import Document
from zaehlwerk.tariffs.models import StatutoryRate, Tariff

RISE = {"kwkg": "0,5", "grid_surcharge": "1,72", "offshore": "1"}


@pytest.fixture
def send(office, clerk):
    def post(**values):
        with clerk.on("2026-11-02"):
            clerk.client.force_login(User.objects.get())
            return clerk.client.post(f"{reverse('backoffice:year_rates')}?jahr=2027", values, follow=True)

    return post


@pytest.fixture
def customers(office):
    Tariff.objects.filter(code="strom-natur").update(announce_levies=True, change_weeks=6)
    office.contract("N", "2026-03-01", "2027-02-28", Tarif="strom-natur")
    office.contract("B", "2026-03-01", "2027-02-28")


def stored():
    rates = StatutoryRate.objects.filter(valid_from__year=2027)
    return {(each.code, str(each.valid_from), str(each.valid_to)): each.value for each in rates}


def answer(response):
    [(value, _)] = response.context["form"].fields["confirmed"].widget.choices
    return value


def test_it_shows_last_years_rates_beside_the_missing_ones(office, clerk):
    page = text(clerk.get("backoffice:year_rates"))

    assert "Gesetzliche Sätze für 2027" in page
    assert "Aufschlag nach § 19 StromNEV 1,559 ct/kWh fehlt" in page
    assert "Stromsteuer 2,05 ct/kWh gilt bis zu einer Änderung" in page


def test_it_stores_only_what_is_new_and_each_for_its_own_term(send):
    assert "3 Sätze sind gespeichert" in text(
        send(kwkg="0,5", electricity_tax="2,05", base_rate="-0,2", base_rate_july="1")
    )
    assert "1 Satz ist gespeichert" in text(send(kwkg="0,51", base_rate="-0,2"))

    assert stored() == {
        ("kwkg", "2027-01-01", "2027-12-31"): Decimal("0.51"),
        ("base_rate", "2027-01-01", "2027-06-30"): Decimal("-0.2"),
        ("base_rate", "2027-07-01", "2027-12-31"): 1,
    }


def test_a_jump_is_stored_only_once_that_very_value_is_confirmed(send):
    asked = send(grid_surcharge="17,2")
    assert "springt am 01.01.2027 von 1,559 auf 17,2 ct/kWh" in text(asked)
    assert "auf 172 ct/kWh" in text(send(grid_surcharge="172", confirmed=answer(asked)))
    assert stored() == {}

    send(grid_surcharge="17,2", confirmed=answer(asked))
    assert list(stored().values()) == [Decimal("17.2")]


def test_the_list_of_all_rates_asks_back_too(office, clerk):
    typed = {"code": "co2_price", "valid_from": "01.01.2027", "value": "6", "source": "Erfunden"}
    asked = clerk.post("admin:tariffs_statutoryrate_add", **typed)
    assert "von 60 auf 6 €/t" in text(asked)
    assert stored() == {}

    [(value, _)] = asked.context["adminform"].form.fields["confirmed"].widget.choices
    clerk.post("admin:tariffs_statutoryrate_add", **typed, confirmed=value)
    assert list(stored().values()) == [6]


def test_the_preview_foretells_the_letters_and_stores_nothing(office, customers, send):
    page = text(send(**RISE, wish="preview"))

    # 2.05 + 0.446 + 1.559 + 0.941 ct become 2.05 + 0.5 + 1.72 + 1; eight weeks before New Year is 6 November.
    assert "Strom Natur 4,996 → 5,270 1 Der Nachtlauf schreibt die Briefe ab dem 06.11.2026" in page
    assert "Strom Basis 4,996 → 5,270 0 Im Preis enthalten" in page
    assert "Es fehlt noch: Offshore-Netzumlage" in text(
        send(kwkg="0,5", grid_surcharge="1,72", wish="preview")
    )
    assert (stored(), Campaign.objects.count()) == ({}, 0)

    send(**RISE)
    for day, letters in (("2026-11-05", 0), ("2026-11-06", 1)):
        office.night(day, only="contracts")
        assert Document.objects.filter(kind="price_change").count() == letters


@pytest.mark.pdf
def test_the_sample_letter_has_the_typed_rates(customers, send):
    letter = PdfReader(BytesIO(send(**RISE, wish="letter:strom-natur").getvalue()))

    # The Arbeitspreis is 25.912 ct.
    assert "31,182 ct statt 30,908 ct" in " ".join(letter.pages[0].extract_text().split())
    assert not Document.objects.filter(kind="price_change").exists()
    assert "niemand einen Brief" in text(send(**RISE, wish="letter:strom-basis"))
