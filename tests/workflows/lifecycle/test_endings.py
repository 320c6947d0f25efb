"""Kündigung and Umzug."""

import pytest

from tests.desk import GAS, NEW_ADDRESS
from tests.office import IBAN, on
from zaehlwerk.backoffice.account.actions import GROUPS
from zaehlwerk.billing.pricing import PriceBook
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import Supplier
from zaehlwerk.tariffs.models import Tariff

FIRM = {"salutation": "Firma", "first_name": None}


@pytest.mark.parametrize(
    ("tariff", "fields", "received", "too_early", "earliest"),
    [
        ("strom-basis", {}, "2025-08-04", "2025-08-17", "18.08.2025"),
        ("strom-natur", {}, "2025-08-04", "2026-01-30", "31.01.2026"),
        # A consumer's contract renews only open-ended, a firm's by a year.
        ("gas-online", {}, "2026-01-05", "2026-01-31", "05.02.2026"),
        ("gas-online", FIRM, "2026-01-05", "2026-06-30", "31.01.2027"),
    ],
)
def test_ordinary_notice_is_refused_with_the_earliest_end(
    desk, tariff, fields, received, too_early, earliest
):
    contract = desk.sign(tariff, **fields)
    page = desk.act(received, contract, "kuendigung", reason="ordinary", wished_end=too_early)
    assert f"Der nächste mögliche letzte Liefertag ist der {earliest}" in page
    assert contract.supply_end is None

    desk.act(received, contract, "kuendigung", reason="ordinary", new_supplier="Fernstrom AG")
    letter = desk.said(contract, "termination")
    assert f"Letzter Liefertag: {earliest}" in letter
    assert f"Für Fernstrom AG: Die MaLo-ID ist {contract.supply_point.malo_id}" in letter


@pytest.mark.parametrize(
    ("tariff", "values", "message"),
    [
        ("strom-basis", {"reason": "supplier"}, "wirtschaftlich nicht zumutbar"),
        # The letter arrives on 8 August.
        ("strom-basis", {"reason": "supplier", "grounds": "Unzumutbar."}, "Lieferung endet am 22.08.2025"),
        ("strom-basis", {"reason": "cause"}, "Bitte den wichtigen Grund"),
        ("strom-natur", {"reason": "cause", "grounds": "Tod"}, "Lieferung endet am 04.08.2025"),
        ("strom-basis", {"reason": "ordinary", "received_on": "2025-08-05"}, "nicht in der Zukunft"),
        (
            "strom-natur",
            {"reason": "change"},
            "keine Änderung angekündigt. Ordentlich kündbar ist der Vertrag zum 31.01.2026",
        ),
        ("strom-waerme", {"reason": "limits"}, "kein solches Kündigungsrecht"),
        ("gas-online", {"reason": "limits"}, "innerhalb der Grenzen"),
    ],
)
def test_other_kinds_of_notice(desk, tariff, values, message):
    assert message in desk.act("2025-08-04", desk.sign(tariff), "kuendigung", **values)


def test_above_the_limits_the_supplier_may_end_with_two_weeks_to_a_months_end(desk):
    contract = desk.sign("gas-online")
    Contract.objects.update(expected_kwh=1_500_001)
    page = desk.act("2025-08-18", contract, "kuendigung", reason="limits", wished_end="2025-08-31")
    assert "letzte Liefertag ist der 30.09.2025" in page


def test_an_end_is_neither_put_off_nor_moved_into_billed_days(desk):
    contract = desk.sign("gas-basis")
    desk.shows(contract, "2025-12-31", 1500)
    desk.night("2026-01-05", only="billing")
    page = desk.act("2026-01-06", contract, "kuendigung", reason="ordinary", received_on="2025-12-01")
    assert "kann frühestens am 01.01.2026 enden" in page

    desk.act("2026-01-06", contract, "kuendigung", reason="ordinary")
    assert "Ihr letzter Jahresverbrauch" in desk.said(contract, "termination")
    assert "endet schon am 20.01.2026" in desk.act("2026-01-09", contract, "kuendigung", reason="ordinary")


def test_an_abschlag_after_the_end_lapses(desk):
    contract = desk.sign("strom-basis")
    desk.night("2025-02-10", only="installments")
    assert desk.balance(contract) > 0
    desk.act("2025-02-10", contract, "kuendigung", reason="cause", grounds="Brand")
    assert desk.balance(contract) == 0
    desk.audit()


def test_a_move_that_is_taken_back_restores_the_bonus_and_forwards_no_mail(desk):
    contract = desk.sign("strom-natur")
    assert "nicht zurücknehmen" in desk.act("2025-08-04", contract, "kuendigung-ruecknahme")
    desk.act("2025-08-04", contract, "umzug", last_day="2025-08-31", reach="none", **NEW_ADDRESS)
    assert "entfällt: Treuebonus" in desk.said(contract, "termination")

    assert "läuft weiter" in desk.act("2025-08-05", contract, "kuendigung-ruecknahme")
    assert (contract.supply_end, contract.forwarding, contract.bonuses.get().forfeited) == (None, None, False)


@pytest.mark.parametrize(
    ("tariff", "values", "message"),
    [
        (
            "strom-basis",
            {"last_day": "2026-03-15"},
            "frühestens der 16.03.2026 sein. Die Frist beträgt 2 Wochen",
        ),
        ("gas-online", {"last_day": "2026-03-15"}, "frühestens der 16.03.2026"),
        ("strom-natur", {"last_day": "2026-03-01"}, "03.03.2026 sein. Strom lässt sich nicht rückwirkend"),
        ("gas-basis", {"last_day": "2026-01-18", "waive_notice": "on"}, "19.01.2026 sein. Weiter als sechs"),
        ("gas-basis", {"last_day": "2026-03-31", "reading": "5"}, "erst am Tag des Auszugs"),
        ("gas-basis", {"last_day": "2026-03-31", "city": "Auental"}, "ganz angeben oder ganz leer"),
        ("gas-online", {"last_day": "2026-03-31", "reach": "other_grid"}, "Der Vertrag geht mit. Bitte"),
    ],
)
def test_a_move_is_refused(desk, tariff, values, message):
    contract = desk.sign(tariff, "2025-09-01", "2025-10-01")
    assert message in desk.act("2026-03-02", contract, "umzug", **{"reach": "none", **values})
    assert contract.supply_end is None


@pytest.mark.parametrize(
    ("tariff", "reach", "received", "goes_along"),
    [
        ("strom-natur", "same_grid", "2025-08-04", True),
        ("strom-natur", "other_grid", "2025-08-04", False),
        ("gas-online", "other_grid", "2025-08-04", True),
        # The offer must reach a household within two weeks (§ 41b(5) EnWG).
        ("gas-online", "other_grid", "2025-07-21", False),
        ("strom-basis", "same_grid", "2025-08-04", False),
    ],
)
def test_whether_the_contract_goes_along(desk, tariff, reach, received, goes_along):
    contract, home = desk.sign(tariff), desk.home() | NEW_ADDRESS | GAS
    desk.act(
        "2025-08-04", contract, "umzug", received_on=received, last_day="2025-08-31", reach=reach, **home
    )
    assert (contract.end_reason, Contract.objects.count()) == (
        ("relocated", 2) if goes_along else ("move", 1)
    )


def test_the_new_account_keeps_term_and_mandate_and_its_letter_reaches_the_old_home(desk):
    old = desk.sign("strom-natur", iban=IBAN)
    desk.act(
        "2025-08-04", old, "umzug", last_day="2025-08-31", reach="same_grid", **desk.home(), **NEW_ADDRESS
    )

    new = Contract.objects.latest("pk")
    assert (new.supply_start, new.mandates.get().iban) == (on("2025-09-01"), IBAN)
    assert "Laufzeit bis 31.01.2026" in desk.said(new, "confirmation")
    assert "Lindenweg 1" in new.documents.get().content["recipient"]


@pytest.mark.parametrize(("day", "first_day"), [("2025-10-01", "01.10.2025"), ("2025-08-20", "01.09.2025")])
def test_an_agreed_change_of_tariff_goes_along(desk, day, first_day):
    old, basic = desk.sign("strom-natur"), Tariff.objects.get(code="strom-basis")
    desk.act("2025-08-01", old, "tarifwechsel", tariff=basic.pk, day=day, waive_term="on")
    home = desk.home() | NEW_ADDRESS
    desk.act("2025-08-04", old, "umzug", last_day="2025-08-31", reach="same_grid", **home)
    new = Contract.objects.latest("pk")
    desk.night("2025-10-02", only="contracts")
    new.refresh_from_db()
    assert new.tariff == basic

    *_, (days, pricing) = PriceBook([new.pk], Supplier.current()).pricing(new).spells(new.open_period)
    assert (f"{days.start:%d.%m.%Y}", pricing.product.name) == (first_day, basic.name)
    assert f"{basic} ab {on(day):%d.%m.%Y}" in desk.said(new, "confirmation")
    desk.audit()


def test_the_next_occupant_gets_grundversorgung_from_the_reading_at_the_move(desk):
    old = desk.sign("gas-basis")
    move = {"last_day": "2025-07-31", "waive_notice": "on", "reading": "700", "reach": "none", **NEW_ADDRESS}
    desk.act("2025-08-04", old, "umzug", next_name="Neumann", **move)
    new = Contract.objects.get(customer__name="Neumann")
    desk.shows(new, "2025-12-31", 1500)
    desk.night("2026-01-05", only="billing")

    assert (old.bills.get().kwh, new.bills.get().kwh) == (7000, 8000)
    assert "Am Anger 7" in desk.said(old, "invoice")
    assert "Vertrag über die Grundversorgung zustande" in desk.said(new, "confirmation")
    desk.audit()


def test_the_account_page_offers_only_the_jobs_that_apply(desk):
    desk.sign("gas-online")
    contract = Contract.objects.with_parties().prefetch_related("mandates").get()
    offered = {job.slug for jobs in GROUPS.values() for job in jobs if job.offered_for(contract)}
    assert {"kuendigung", "widerruf", "umzug"} <= offered
    assert not {"storno", "loeschung", "widerspruch", "kuendigung-ruecknahme"} & offered
