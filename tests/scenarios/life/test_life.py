"""Each set of terms from the order to the refund, with a price change and a move on the way."""

from decimal import Decimal

import pytest
from django.contrib.auth.models import User

from tests.desk import GAS, NEW_ADDRESS
from tests.office import IBAN, on
from tests.payments import bank
from zaehlwerk.contracts.models import Contract
from zaehlwerk.payments.models import Approval, Direction
from zaehlwerk.payments.sepa import second_person
from zaehlwerk.payments.sepa.proposals import proposed

# Net euros. Prices rise by 2 ct on 1 June 2025. The first home takes 1,000 units before that and 600 after
# it in 212 days; the second takes 1,000 in 2025, then 250 in January and in February, in 181 days.
LIVES = {
    "strom-basis": (332 + 211.20 + 131.91 * 212 / 365, 528 + 131.91 * 181 / 365, 0),
    # Taxes and levies are 4.701 ct in 2025 and 4.996 ct in 2026. The Treuebonus moves along.
    "strom-natur": (
        249 + 161.40 + 75.216 + 132 * 212 / 365,
        403.50 + 47.01 + 24.98 + 132 * 181 / 365 - 50 / 1.19,
        0,
    ),
    "strom-waerme": (484 + 314.40 + 84 * 212 / 365, 786 + 84 * 181 / 365, 0),
    "gas-basis": (1010 + 726 + 132 * 212 / 365, 1815 + 132 * 181 / 365, 0),
    # The guarantee moves along too, and keeps the rise out until 31 January 2026.
    "gas-online": (1504 + 149 * 212 / 365, 1175 + 285 + 149 * 181 / 365 - 119 / 1.19, 60),
}
PAID = 5000


def refund(desk, day):
    colleague, _ = User.objects.get_or_create(username="zweite", is_staff=True)
    # First about the account, if a clerk typed it in, then about the size of the refund.
    for _ in range(2):
        second_person.held_back(proposed(), on(day))
        for approval in Approval.objects.waiting():
            second_person.decide(approval.pk, colleague, on(day), confirmed=True)
        if Approval.objects.filter(used=False, amount__isnull=False).exists():
            break
    batch = bank.release(day, Direction.CREDIT)
    bank.statement(desk, day, bank.total(day, batch))
    return batch.total.amount


def total(contract, name):
    return sum(getattr(bill, name).amount for bill in contract.bills.all())


@pytest.mark.parametrize("tariff", LIVES)
def test_from_the_order_to_the_refund(desk, tariff):
    first_net, second_net, instant_bonus = LIVES[tariff]
    desk.accept("2025-01-06", desk.order("2025-01-06", tariff, "2025-02-01", iban=IBAN))
    first = Contract.objects.get()
    desk.night("2025-01-06")
    desk.pay(first.number, "2025-02-01", PAID)

    assert "Veröffentlicht" in desk.publish("2025-04-01", tariff, "2025-06-01", moves_installments="on")
    desk.night("2025-04-01")
    desk.shows(first, "2025-05-31", 1000)

    home = desk.home() | NEW_ADDRESS | (GAS if "gas" in tariff else {})
    home |= {"two_registers": "on"} if tariff == "strom-waerme" else {}
    wish = {} if tariff in ("gas-online", "strom-natur") else {"wants_to_stay": "on"}
    page = desk.act("2025-08-01", first, "umzug", last_day="2025-08-31", reach="same_grid", **home, **wish)
    second = first.customer.contracts.latest("pk")
    assert f"Der Vertrag geht als Vertragskonto {second} mit" in page
    desk.night("2025-08-01")
    desk.shows(first, "2025-08-31", 1600)
    desk.shows(second, "2025-08-31", 0)
    desk.pay(second.number, "2025-09-01", PAID)
    desk.night("2025-09-02")
    assert "Am Anger 7" in desk.said(first, "invoice")
    refunded = refund(desk, "2025-09-03")

    desk.shows(second, "2025-12-31", 1000)
    page = desk.act("2026-01-20", second, "kuendigung", reason="ordinary", wished_end="2026-02-28")
    assert "Die Lieferung endet am 28.02.2026" in page
    desk.night("2026-01-20")
    desk.shows(second, "2026-01-31", 1250)
    desk.shows(second, "2026-02-28", 1500)
    desk.night("2026-03-02")
    refunded += refund(desk, "2026-03-03")

    # Each line is rounded by itself.
    assert float(total(first, "net")) == pytest.approx(first_net, abs=0.03)
    assert float(total(second, "net")) == pytest.approx(second_net, abs=0.03)
    assert [each.bills.latest("end").kind for each in (first, second)] == ["final", "final"]
    assert refunded == 2 * PAID + instant_bonus - total(first, "gross") - total(second, "gross")
    assert desk.balance(first) == desk.balance(second) == Decimal(0)
    desk.audit()
