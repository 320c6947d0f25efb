from tests.clerk import text
from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import Note


def test_a_simulation_agrees_with_the_bill_and_stores_nothing(office, clerk):
    office.contract("A", Abschlag=100, **{"Gezahlte Abschläge": 1100}, taken_over="2026-01-02")
    office.read("A", "2025-12-31", 3500)

    page = clerk.act("A", "simulation", until="2025-12-31")
    assert not Bill.objects.exists()

    office.night("2026-02-10", only="billing")
    gross = Bill.objects.get().gross.amount
    assert "2.500 kWh" in page
    assert f"{gross - 1100}".replace(".", ",") + " € Nachzahlung" in page


def test_a_simulation_counts_the_installments_still_to_come(office, clerk):
    office.contract("A", "2026-01-01", "2026-12-31", Abschlag=80)

    assert "noch fällig werden −480,00 €" in clerk.act("A", "simulation", until="2026-06-30")
    assert "Möglich ist ein Tag vom 01.01.2026" in clerk.act("A", "simulation", until="2025-12-31")


def test_the_page_shows_what_cleared_what_in_one_timeline_with_notes(office, clerk):
    contract = office.contract("A", "2026-01-01", "2026-12-31", Abschlag=80)
    office.night("2026-01-14")
    office.pay("A", "2026-01-16", 80)

    page = clerk.act("A", "notiz", text="Hört <i>schlecht</i>", pinned="on")

    assert "Notiz von admin, 10.02.2026: Hört <i>schlecht</i>" in page
    assert "Zahlung vom 16.01.2026 80,00 €" in page
    moments = clerk.get("backoffice:account", contract.pk).context["timeline"]
    assert [each.kind for each in moments] == ["Notiz", "Buchung", "Buchung", "Zählerstand"]

    page = text(clerk.post("backoffice:account_notiz", contract.pk, unpin=Note.objects.get().pk))
    assert "Notiz von admin" not in page
    assert "Hört <i>schlecht</i>" in page
