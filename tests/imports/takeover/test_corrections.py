"""A wrong row is not there for good."""

import pytest
from django.apps import apps
from django.db import IntegrityError, transaction
from django.urls import reverse

from tests.clerk import text
from tests.imports.takeover.old_system import MANDATE, SWITCH, item, old_bill, rates
from tests.office import malo_id, on
from zaehlwerk.billing import corrections
from zaehlwerk.billing.models import Correction
from zaehlwerk.contracts.models import Contract
from zaehlwerk.customers.models import Customer, SupplyPoint
from zaehlwerk.ledger.models import Entry
from zaehlwerk.metering.models import Meter
from zaehlwerk.takeovers.models import Load, OldItem
from zaehlwerk.workflows.takeover import removal

DEBT = item("R-1", "Rechnung", "2025-11-15", 480, **{"Gemahnt am": "2025-12-01"})


def census():
    kept = {"takeovers.Load", "workflows.Run", "billing.ReadingWatch"}
    counts = {model._meta.label: model._base_manager.count() for model in apps.get_models()}
    return {
        label: count for label, count in counts.items() if label not in kept and "Historical" not in label
    }


def test_a_corrected_file_changes_anything_and_keeps_readings_and_items(switch):
    row = switch.running(
        **MANDATE, **{"E-Mail": "a@post.example", "Versand": "E-Mail", "Gezahlte Abschläge": 110}
    )
    switch.take("contracts", [row | {"Abgerechnet bis": "2023-12-31", "Bonus offen": "ja"}])
    switch.read_year()
    switch.take("open-items", [item("G", "Guthaben", "2025-12-01", 30)])
    switch.night("2026-01-12", only="installments,payments")
    corrected = row | {
        "Kundennummer": "K-neu", "Name": "Richtig", "Versand": "Post", "MaLo-ID": malo_id(900),
        "Lieferbeginn": "2024-06-01", "Zählernummer": "Z-neu", "Abschlag": 110, "Gezahlte Abschläge": 1100,
        "Tarif": "fix", "IBAN": "", "Mandatsreferenz": "", "Mandatsdatum": "",
    }  # fmt: skip

    assert "1 berichtigt" in switch.take("contracts", [corrected], "2026-01-13")
    assert "1 schon vorhanden" in switch.take("contracts", [corrected], "2026-01-13")
    switch.night("2026-01-13")

    contract = switch.stored()
    assert (switch.bill()["gross"], switch.bill()["paid"]) == ("1228.68", "1100.00")
    assert switch.account("A")["balance"] == "208.68"  # 128.68 − 30 + January's 110
    assert (str(Customer.objects.get()), contract.customer.consents.count()) == ("Erika Richtig (K-neu)", 0)
    assert (SupplyPoint.objects.get().malo_id, Meter.objects.get().number) == (malo_id(900), "Z-neu")
    assert (contract.takeover.date, contract.mandates.count(), contract.bonuses.count()) == (on(SWITCH), 0, 0)
    switch.audit()


def test_one_row_of_a_customer_may_be_corrected_and_two_may_change_places(switch):
    one, other = (switch.running(number, Kundennummer="K") for number in "AB")
    switch.take("contracts", [one, other, switch.running("C")])
    switch.read_year("Z-A")
    swapped = [
        row | {name: partner[name] for name in ("MaLo-ID", "Zählernummer")}
        for row, partner in ((one, other), (other, one))
    ]

    assert "1 berichtigt, 1 schon vorhanden" in switch.take(
        "contracts", [one | {"E-Mail": "e@post.example"}, other]
    )
    assert switch.stored("B").customer.email == "e@post.example"
    assert "2 berichtigt" in switch.take("contracts", swapped)
    assert switch.stored("B").supply_point.meters.get().registers.get().readings.count() == 2


def test_the_day_between_two_tenants_may_move(switch):
    flat = {"MaLo-ID": malo_id(900), "Zählernummer": "Z", "Abgerechnet bis": "", "Abschlag": ""}

    def tenants(last_day, first_day):
        return [
            switch.running(Lieferbeginn="2025-01-01", Lieferende=last_day, **flat),
            switch.running("B", Lieferbeginn=first_day, **flat),
        ]

    switch.take("contracts", tenants("2025-05-31", "2025-06-01"))
    switch.take("contracts", tenants("2025-07-31", "2025-08-01"))

    assert (switch.stored().supply_end, switch.stored("B").supply_start) == (
        on("2025-07-31"),
        on("2025-08-01"),
    )


def test_a_corrected_item_leaves_no_trace_and_0_removes_one(switch):
    switch.take("contracts", [switch.billed()])
    credit = item("G", "Guthaben", "2025-12-01", 30)
    switch.take("open-items", [DEBT, credit, item("S", "Sicherheit", "2025-01-01", 200)])

    notes = switch.notes(
        "open-items", [DEBT | {"Betrag": 408, "Gemahnt am": ""}, item("S", "Sicherheit", "2025-01-01", 0)]
    )

    account = switch.account("A")
    assert [(each["amount"], each["open"]) for each in account["items"]] == [
        ("408.00", "378.00"),
        ("-30.00", "0.00"),
    ]
    assert (account["dunning"], switch.stored().securities.count()) == (None, 0)
    assert "in dieser Datei fehlen" in notes
    switch.audit()


def test_corrected_rates_replace_the_stored_ones(switch):
    switch.take("contracts", [switch.billed(Abschlag=0)])
    switch.take("open-items", [DEBT])
    switch.take("payment-plans", rates("Abwendungsvereinbarung", 240, "2026-01-05", "2026-02-05"))

    assert "berichtigt" in switch.take(
        "payment-plans", rates("Ratenplan", 160, "2027-01-20", "2027-02-20", "2027-03-20")
    )

    account = switch.account("A")
    assert (account["dunning"], account["next_payment"]["date"], account["next_payment"]["amount"]) == (
        None,
        "2027-01-20",
        "160.00",
    )


def everything(switch):
    row = switch.running(**MANDATE, **{"Bonus offen": "ja", "E-Mail": "a@post.example", "Versand": "E-Mail"})
    switch.take("contracts", [row, row | {"Zählernummer": "Z-2"}, switch.billed("B", Abschlag="")])
    switch.take("readings", [{"Zählernummer": "Z-A", "Datum": "2024-12-31", "Stand": 5}])
    switch.take(
        "open-items",
        [
            DEBT,
            item("S", "Sicherheit", "2025-01-01", 200),
            item("X", "Kosten", "2025-12-01", 5, Bestritten="ja"),
            item("G", "Guthaben", "2025-12-01", 30, "B"),
        ],
    )
    switch.take("payment-plans", rates("Abwendungsvereinbarung", 240, "2026-01-15", "2026-02-15"))
    switch.take("old-bills", [old_bill("1", "2024-01-01", "2024-12-31", 3000, 1000)])


def test_a_whole_load_is_taken_back_with_all_that_hangs_on_it(switch):
    before = census()
    everything(switch)
    switch.night("2026-01-12", only="contracts,readings,billing,installments,payments,dunning")
    assert switch.letter_kinds() + switch.letter_kinds("B") == ["reading_request", "installment_plan"]
    loads = switch.attempt("unload")[0]

    assert "2 Verträge" in switch.run("unload", loads[0]["id"])

    assert [each["kind"] for each in loads] == ["contracts", "open-items", "payment-plans", "old-bills"]
    assert census() == before
    assert not Customer.history.exists()
    assert "schon am" in switch.attempt("unload", loads[0]["id"])[2]
    everything(switch)
    switch.audit()


def test_each_further_load_is_taken_back_by_itself(switch, clerk):
    everything(switch)

    for load in Load.objects.exclude(kind="contracts"):
        assert "Zurückgenommen" in text(clerk.post("backoffice:take_back", load.pk, is_sure="on"))

    account = switch.account("A")
    assert (account["items"], account["old_bills"], account["dunning"]) == ([], [], None)


def test_removal_knows_every_table_that_points_to_a_contract():
    """Whoever adds one decides whether it stands in the way of a removal or goes with it."""
    in_the_way = {
        "Adjustment", "Bill", "CorrectionItem", "Declaration", "FiledDocument", "Order", "ReportedReading",
        "Restoration",
    }  # fmt: skip
    discarded = {
        "AnnouncedAmount", "Approval", "Arrangement", "Binding", "Case", "Clarification", "Document", "Entry",
        "InstallmentPlan", "Instruction", "OldPlan", "ReadingRequest", "Security",
    }  # fmt: skip
    relations = [
        each
        for each in Contract._meta.get_fields(include_hidden=True)
        if each.auto_created and not each.concrete
    ]
    pointing = {
        each.related_model.__name__ for each in relations if "Historical" not in each.related_model.__name__
    }

    assert pointing == in_the_way | discarded | {model.__name__ for model in removal._OF_THE_CONTRACT}


def test_removing_a_successor_gives_the_predecessor_its_meter_back(switch, clerk):
    flat = {"MaLo-ID": malo_id(900)}
    switch.take(
        "contracts",
        [
            switch.ended(**flat),
            switch.running("B", Lieferbeginn="2025-11-01", **flat | {"Abgerechnet bis": ""}),
        ],
    )

    assert "Vertrag B ist entfernt" in clerk.act("B", "entfernen", is_sure="on")

    assert list(Meter.objects.values_list("number", "removed_on")) == [("Z-A", None)]


def test_outside_a_removal_the_database_still_refuses_to_delete_an_entry(switch):
    everything(switch)
    switch.run("unload", "--contract", "B")

    with pytest.raises(IntegrityError), transaction.atomic():
        Entry.objects.all()._raw_delete("default")


@pytest.mark.parametrize(
    ("business", "named"),
    [
        (lambda switch: switch.pay("A", "2026-01-02", 10), "eine Zahlung"),
        (lambda switch: switch.night("2026-01-02", only="readings,documents"), "ein Schreiben"),
        (lambda switch: (switch.read_year(), switch.night("2026-01-02", only="billing")), "eine Rechnung"),
    ],
)
def test_once_we_have_built_on_it_no_file_and_no_removal_changes_it(switch, business, named):
    row = switch.running()
    switch.take("contracts", [row, switch.billed("B")])
    switch.take("open-items", [DEBT])
    business(switch)
    before = switch.accounts()

    refusals = [
        switch.attempt("load", "contracts", switch.file([row | {"Abschlag": 1}]))[2],
        switch.attempt("load", "open-items", switch.file([DEBT | {"Betrag": 1}]))[2],
        *(switch.attempt("unload", load.pk)[2] for load in Load.objects.all()),
    ]

    assert [f"hat schon {named}" in each for each in refusals] == [True] * 4
    assert switch.accounts() == before


def test_a_clerk_corrects_the_first_period_and_what_was_paid_counts_for_it(switch, clerk):
    row = switch.running(**{"Lieferbeginn": "2024-01-01", "Abgerechnet bis": "", "Gezahlte Abschläge": 1200})
    switch.take("contracts", [row])
    switch.read_year()
    switch.pay("A", "2026-01-15", 100)

    page = clerk.act("A", "uebernahme", billed_until="31.12.2024", reason="Im Export vergessen")
    switch.night("2026-02-10", only="billing")

    assert "Abgerechnet bis: 31.12.2024 statt leer. Grund: Im Export vergessen" in page
    assert (switch.bill()["gross"], switch.bill()["paid"], switch.account("A")["balance"]) == (
        "1228.68",
        "1200.00",
        "28.68",
    )
    assert "1 schon vorhanden" in switch.take("contracts", [row])
    switch.audit()


def test_a_correction_after_the_bill_proposes_a_new_one(switch, clerk):
    switch.take("contracts", [switch.running(**{"Gezahlte Abschläge": 120})])
    switch.read_year()
    switch.night(SWITCH, only="billing,documents")

    assert "zuerst ohne neue Rechnung stornieren" in clerk.act(
        "A", "uebernahme", billed_until="30.06.2025", reason="x"
    )
    assert "wartet auf Freigabe" in clerk.act("A", "uebernahme", paid="1.200", reason="Komma verrutscht")
    corrections.release(Correction.objects.get())
    switch.night("2026-02-10", only="contracts")

    assert (switch.bill()["paid"], switch.account("A")["balance"]) == ("1200.00", "28.68")
    switch.audit()


def test_another_abschlag_needs_a_letter_only_once_the_customer_has_heard_from_us(switch, clerk):
    switch.take("contracts", [switch.billed(), switch.billed("B")])
    switch.pay("B", "2026-01-05", 100)

    for number in "AB":
        clerk.act(number, "uebernahme", installment="110", reason="Tippfehler")

    assert [switch.account(number)["installment"] for number in "AB"] == ["110.00", "110.00"]
    assert (switch.letter_kinds(), switch.letter_kinds("B")) == ([], ["installment_plan"])


def test_a_paid_item_is_corrected_with_its_reason_and_the_payment_stays_the_customers(switch, clerk):
    switch.take("contracts", [switch.billed()])
    switch.take("open-items", [DEBT])
    switch.pay("A", "2026-01-05", 450)
    query = {"posten": OldItem.objects.get().pk}
    address = reverse("backoffice:account_alter-posten", args=[switch.stored().pk], query=query)
    values = {
        "kind": "invoice",
        "reference": "R-1",
        "due_date": "15.11.2025",
        "amount": "408",
        "reason": "Zahlendreher",
    }

    page = text(clerk.client.post(address, values, follow=True))

    assert "Rechnung R-1 über 408,00 €, fällig am 15.11.2025 statt Rechnung R-1 über 480,00" in page
    assert switch.open_items() == [("payment", "-42.00")]
    assert "1 schon vorhanden" in switch.take("open-items", [DEBT])
    switch.audit()


def test_a_clerk_corrects_rates_that_are_being_paid(switch, clerk):
    switch.take("contracts", [switch.billed(Abschlag=0)])
    switch.take("open-items", [DEBT])
    switch.take("payment-plans", rates("Abwendungsvereinbarung", 240, "2026-01-05", "2026-02-05"))
    switch.pay("A", "2026-01-05", 120)

    page = clerk.act("A", "alte-raten", rate="120", first_day="05.03.2026", reason="Halbe Raten vereinbart")
    switch.night("2026-02-20")

    assert "Abwendungsvereinbarung über 360,00 € in 3 Raten" in page
    assert (switch.account("A")["dunning"]["stage"], switch.letter_kinds()) == ("agreement", [])
