"""Kulanz and one-off charges."""

from decimal import Decimal

import pytest

from tests.data_migrations import migrate_data
from tests.office import on
from tests.visitor import household
from zaehlwerk.accounting.journal import Journal
from zaehlwerk.accounting.models import Account
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import Period
from zaehlwerk.payments.models import Approval

FEBRUARY = Period(on("2026-02-01"), on("2026-02-28"))


def postings():
    return {(each.purpose.value, str(amount)) for each, amount in Journal(FEBRUARY).postings}


def test_kulanz_has_its_document_its_vat_and_its_account(office, clerk):
    household(office, Abschlag=0)

    assert "ist gebucht" in clerk.act("A", "kulanz", gross="23,80", reason="Termin versäumt")

    assert "Termin versäumt 20,00 € Umsatzsteuer 19 % 3,80 €" in office.letter("A", "goodwill")
    assert office.account("A")["balance"] == "-23.80"
    assert postings() == {("goodwill", "-20.00"), ("vat", "-3.80")}
    office.audit()


@pytest.mark.parametrize(("tick", "gross"), [("on", "47.60"), ("", "40.00")])
def test_a_charge_is_an_invoice_of_its_own(office, clerk, tick, gross):
    household(office, Abschlag=0)

    clerk.act("A", "leistung", net="40", reason="Energieberatung", is_taxed=tick)

    assert "Energieberatung 40,00 €" in office.letter("A", "fee")
    assert office.account("A")["balance"] == gross
    assert ("charges", "40.00") in postings()
    office.audit()


@pytest.mark.parametrize(("wish", "balance"), [("", "-120.00"), ("decline", "-60.00")])
def test_above_the_limit_a_second_person_decides_even_if_it_is_split(office, clerk, colleague, wish, balance):
    household(office, Abschlag=0)
    Supplier.objects.update(adjustment_limit_eur=Decimal(100))
    clerk.act("A", "kulanz", gross="60", reason="Erstens")

    assert "zweiten Person" in clerk.act("A", "kulanz", gross="60", reason="Zweitens")
    approval = Approval.objects.get()
    clerk.post("backoffice:approval", approval.pk)
    assert office.account("A")["balance"] == "-60.00"

    colleague.post("backoffice:approval", approval.pk, wish=wish)
    assert office.account("A")["balance"] == balance


def test_a_limit_is_named_with_a_decimal_comma(office, clerk):
    household(office)

    assert "mindestens 0,01 sein" in clerk.act("A", "kulanz", gross="0", reason="Nichts")


def test_an_upgrade_adds_the_new_sachkonten(office):
    standard = set(Account.objects.values_list("purpose", "vat_rate", "number", "tax_key"))
    Account.objects.filter(purpose__in=["goodwill", "charges", "unbilled", "vat_not_due"]).delete()

    migrate_data("accounting", "0005_adjustment_accounts")

    assert set(Account.objects.values_list("purpose", "vat_rate", "number", "tax_key")) == standard
