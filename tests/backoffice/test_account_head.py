"""What the account page tells a caller first."""

import re

from django.contrib.auth.models import User

from tests.clerk import text
from tests.dunning.debtor import Debtor
from tests.office import with_mandate
from tests.visitor import household
from zaehlwerk.contracts.models import Contract
from zaehlwerk.dunning import agreements
from zaehlwerk.ledger.statement import open_list


def head(clerk, contract):
    return text(clerk.get("backoffice:account", contract.pk)).split("Offene Posten")[0]


def test_it_shows_todays_abschlag_beside_the_future_one_the_next_debit_and_a_block(office, clerk):
    contract = household(office, **with_mandate("A"))
    clerk.act("A", "abschlag", amount=150)
    clerk.act("A", "mahnsperre", kind="hold", reason="Im Krankenhaus", until="2026-03-31")

    shown = head(clerk, contract)

    assert re.search(r"130,00 € zurzeit ?150,00 € ab", shown)
    assert re.search(r"Nächste Zahlung 130,00 € am [\d.]+ Lastschrift", shown)
    assert "Mahnsperre bis 31.03.2026 Im Krankenhaus" in shown


def test_consumption_goes_by_calendar_year(office, clerk):
    office.contract("A", "2025-02-01", "2026-01-31", Gewichtung="linear", Jahresverbrauch=3650)
    office.read("A", "2026-01-31", 1000 + 3650)
    office.night("2026-02-05", only="billing")

    chart = clerk.get("backoffice:account", Contract.objects.get().pk).context["chart"]

    assert [(bar.label, bar.value) for bar, _ in chart.bars][:2] == [
        ("2025 ab 01.02.", 3340),
        ("2026 bis 31.01.", 310),
    ]


def test_a_rate_is_one_row_whatever_items_it_pays(office, clerk):
    debtor = Debtor(office).reach("announced")
    debtor.do(agreements.accept, None)
    rates = debtor.contract.arrangements.get(kind="avoidance").schedule

    items = open_list(debtor.contract, debtor.today)["open_items"]

    assert [(item["due_date"], item["amount"]) for item in items if item["text"].startswith("Rate")] == rates


def test_a_restoration_is_recorded_after_the_case_has_closed(office, clerk):
    debtor = Debtor(office).reach("disconnected")
    debtor.pay(1000, day="2026-03-26")
    assert debtor.case is None

    with clerk.on("2026-03-27"):
        clerk.client.force_login(User.objects.get())
        assert "Die Wiederherstellung ist seit dem 26.03.2026 beauftragt" in head(clerk, debtor.contract)
        assert "erst am 26.03.2026" in clerk.act("A", "wiederherstellung", day="2026-03-25")
        page = clerk.act("A", "wiederherstellung")

    assert "am 27.03.2026 wiederhergestellt" in page
    assert "noch nicht gemeldet" not in page
