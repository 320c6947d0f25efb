"""What happens to single households, so that the demo shows each process."""

from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from zaehlwerk.billing import corrections
from zaehlwerk.campaigns.models import Campaign
from zaehlwerk.contracts.models import EndReason, Order, OrderKind
from zaehlwerk.core.vocabulary import PriceUnit
from zaehlwerk.demo import arrears, bank, service
from zaehlwerk.demo.files import load_rows
from zaehlwerk.demo.households import DISTRICT, home
from zaehlwerk.demo.scenes import Scene, Story
from zaehlwerk.ledger import fees, manual_postings
from zaehlwerk.metering.models import Reading
from zaehlwerk.payments.models import Direction, Progress
from zaehlwerk.tariffs.drafts import copy_latest
from zaehlwerk.tariffs.models import FeeKind, Tariff
from zaehlwerk.workflows.campaigns import publishing
from zaehlwerk.workflows.lifecycle import concerns, terminations
from zaehlwerk.workflows.lifecycle import moves as moving
from zaehlwerk.workflows.lifecycle import orders as ordering

# The index from which addresses are nobody's yet.
NEW_HOMES = 1_000_000


def debit_comes_back(key: str) -> Callable[[Scene], None]:
    def play(scene: Scene) -> None:
        debits = scene.contract.instructions.filter(direction=Direction.DEBIT, progress=Progress.BOOKED)
        scene.movements += [bank.returned(debit, key) for debit in debits.order_by("-pk")[:1]]

    return play


def pays_without_a_number(scene: Scene) -> None:
    name = scene.contract.customer.name.upper()
    scene.movements.append(bank.transfer(Decimal(60), name, "DE02500105170137075030", "Strom fuer Oma"))


def pays_cash(scene: Scene) -> None:
    manual_postings.take_cash(scene.contract.pk, Decimal(50), "", scene.day)


def wants_a_reprint(scene: Scene) -> None:
    fee = fees.charge(scene.contract.pk, FeeKind.REPRINT, scene.day)
    manual_postings.give_up(fee, Decimal(3), "Kulanz", scene.day, waive=True)


def orders(
    tariff: str, name: str, *, accepted: bool = True, kind: OrderKind = OrderKind.MOVE_IN, **fields: Any
) -> Callable[[Scene], None]:
    def play(scene: Scene) -> None:
        serial = NEW_HOMES + Order.objects.count()
        order = Order.objects.create(
            kind=kind,
            tariff=Tariff.objects.get(code=tariff),
            received_on=scene.day,
            first_name=name.split()[0],
            name=name.split()[1],
            meter_number=f"N{serial}",
            reading=120,
            **{"expected_kwh": 2200, "wished_start": scene.day, **home(serial), **fields},
        )
        ordering.acknowledge(order, scene.day)
        if accepted:
            ordering.accept(order.pk, scene.day, credit_checked=True)

    return play


def moves(scene: Scene) -> None:
    new_home = home(2 * NEW_HOMES)
    move = moving.Move(
        received_on=scene.day,
        last_day=scene.day + timedelta(days=15),
        address={name: new_home[name] for name in ("street", "house_number", "postcode", "city")},
        reach=moving.Reach.SAME_GRID,
        wants_to_stay=True,
        new_home={"malo_id": new_home["malo_id"], "meter_number": "N-Umzug"},
    )
    moving.relocate(scene.contract.pk, move, scene.day)


def gives_notice(scene: Scene) -> None:
    terminations.terminate(
        scene.contract.pk, EndReason.ORDINARY, scene.day, scene.day, new_supplier="Fernstrom AG"
    )


def has_left(scene: Scene) -> bool:
    return (scene.contract.supply_end or date.max) <= scene.day


def reports_final_reading(scene: Scene) -> None:
    load_rows(
        "readings", scene.household.readings(scene.contract.supply_end or scene.day, "Auszug"), scene.day
    )


def prices_rise(scene: Scene) -> None:
    tariff = scene.contract.tariff
    draft = copy_latest(
        tariff, publishing.earliest_day(Campaign(tariff=tariff), scene.day + timedelta(weeks=2))
    )
    for price in draft.prices.all():
        if price.unit == PriceUnit.PER_KWH and not price.concession_fee:
            price.net += Decimal("1.2")
            price.save()
    cause = "Der Netzbetreiber hat seine Entgelte erhöht. Diese Mehrkosten geben wir weiter."
    publishing.publish_prices(draft.pk, cause, scene.day, moves_installments=True)


def misread(scene: Scene) -> None:
    reading = Reading.objects.filter(register__meter__number=scene.household.meter).latest("date")
    reading.value -= 90
    reading.save()


def correction_is_released(scene: Scene) -> None:
    for item in scene.contract.corrections.all():
        corrections.release(item.correction)


def complains(scene: Scene) -> None:
    concerns.take_complaint(scene.contract.pk, scene.day, "Der Abschlag erscheint zu hoch.", scene.day)


_GAS: dict[str, Any] = {
    "state_number": Decimal("0.9563"),
    "calorific_district": DISTRICT,
    "expected_kwh": 12_000,
}
_ONLINE: dict[str, Any] = {
    "email": "neu@post.example",
    "email_delivery": True,
    "early_start": True,
    "iban": "DE02120300000000202051",
}
STORIES = [
    Story(0, 95, debit_comes_back("906")),
    Story(2, 60, debit_comes_back("912")),
    Story(25, 4, pays_without_a_number),
    Story(25, 12, pays_cash),
    Story(11, 40, wants_a_reprint),
    Story(3, 80, orders("gas-online", "Nele Morgentau", **_GAS, **_ONLINE)),
    Story(3, 20, orders("strom-ersatz", "Oskar Winterfeld", kind=OrderKind.SUBSTITUTE)),
    Story(3, 1, orders("strom-natur", "Paula Rosenhain", accepted=False, wished_start=None)),
    Story(8, 50, moves),
    Story(8, 30, reports_final_reading, has_left),
    Story(5, 130, prices_rise),
    Story(6, 45, gives_notice),
    Story(6, 27, reports_final_reading, has_left),
    Story(7, 70, misread),
    Story(7, 56, correction_is_released),
    Story(12, 9, complains),
    *arrears.STORIES,
    *service.STORIES,
]
