from django.contrib.auth.models import User

from tests.clerk import text
from tests.office import CASES, on
from zaehlwerk.clarifications.models import Clarification
from zaehlwerk.metering.models import CalorificValue, Reading


def held(office, number="A", value=13_500):
    office.contract(number, taken_over="2026-02-10")
    office.read(number, "2025-12-31", value)
    office.night("2026-02-10")
    return Clarification.objects.open().get(contract__number=number)


def submit(clerk, case, **values):
    form = clerk.get("backoffice:clarification", case.pk).context["form"]
    filled = {field.name: field.value() for field in form if field.value() is not None}
    return text(clerk.insist("backoffice:clarification", case.pk, **filled | values))


def misread():
    return f"reading_{Reading.objects.latest('date').pk}"


def test_a_reading_is_corrected_in_place_and_the_bill_follows_at_once(office, clerk):
    case = held(office)

    assert "ist erledigt" in submit(clerk, case, **{misread(): "3500"})
    assert [bill["kwh"] for bill in office.account("A")["invoices"]] == [2500]


def test_a_release_holds_only_for_the_figures_shown(office, clerk):
    case = held(office)

    assert "gilt für die gezeigten Zahlen" in submit(clerk, case, wish="release", **{misread(): "14000"})
    assert "ist erledigt" in submit(clerk, case, wish="release")
    assert [bill["kwh"] for bill in office.account("A")["invoices"]] == [12_500]


def test_a_case_keeps_its_clerk_and_its_age_while_its_reason_stays(office, clerk):
    case, me = held(office), User.objects.get()
    clerk.post(
        "backoffice:assign_one", case.pk, assigned_to=me.pk, follow_up_on="2026-02-17", remark="Rückruf"
    )

    assert "kommt noch nicht weiter" in submit(clerk, case, **{misread(): "12000"})

    case = Clarification.objects.open().get(pk=case.pk)
    assert ("11.000 kWh" in case.text, case.assigned_to, case.follow_up_on) == (True, me, on("2026-02-17"))


def test_the_queue_hides_a_case_until_its_follow_up_date(office, clerk):
    first, _ = held(office, "A"), held(office, "B")

    def queue(stand):
        rows = (
            clerk.get("admin:clarifications_clarification_changelist", stand=stand).context["cl"].result_list
        )
        return [case.contract.number for case in rows]

    clerk.bulk(Clarification, "assign", [first])
    assert "in der Vergangenheit" in text(clerk.post("backoffice:assign", follow_up_on="2026-02-09"))
    clerk.post("backoffice:assign", assigned_to=User.objects.get().pk, follow_up_on="2026-02-11")

    assert [queue(stand) for stand in ("heute", "meine", "frei", "spaeter")] == [["B"], ["A"], ["B"], ["A"]]
    with clerk.on("2026-02-11"):
        assert queue("heute") == ["A", "B"]


def test_a_missing_zustandszahl_and_brennwert_are_entered_in_place(office, clerk):
    office.load("calorific-values", CASES / "calorific-values.csv")
    district = CalorificValue.objects.first().district
    gas = {
        "Tarif": "gas-basis",
        "Zustandszahl": "0,96",
        "Brennwertbezirk": "Nirgends",
        "Jahresverbrauch": 10_000,
    }
    office.contract("G", taken_over="2026-02-10", **gas)
    office.read("G", "2025-12-31", 2000)
    office.night("2026-02-10")
    case = Clarification.objects.open().get()

    assert "Es fehlt noch: Monat" in submit(clerk, case, value="11,2")
    assert "ist erledigt" in submit(
        clerk, case, calorific_district=district, month="2018-01-01", value="11,2"
    )
    assert CalorificValue.objects.filter(district=district, month="2018-01-01").exists()
