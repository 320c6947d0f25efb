"""What happens to single households, so that the demo shows each process."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from zaehlwerk.contracts.models import Contract
from zaehlwerk.ledger import counter, fees
from zaehlwerk.payments.models import Direction, Progress
from zaehlwerk.tariffs.models import FeeKind
from zaehlwerk.workflows.demo import bank
from zaehlwerk.workflows.demo.households import Household


@dataclass
class Scene:
    household: Household
    day: date
    movements: list[bank.Movement]
    """What today's statement will show."""
    not_paying: set[int]

    @cached_property
    def contract(self) -> Contract:
        return Contract.objects.with_parties().get(number=self.household.account)


@dataclass(frozen=True, slots=True)
class Story:
    index: int
    days_ago: int
    play: Callable[[Scene], object]


def debit_comes_back(key: str) -> Callable[[Scene], None]:
    def play(scene: Scene) -> None:
        debits = scene.contract.instructions.filter(direction=Direction.DEBIT, progress=Progress.BOOKED)
        scene.movements += [bank.returned(debit, key) for debit in debits.order_by("-pk")[:1]]

    return play


def pays_without_a_number(scene: Scene) -> None:
    name = scene.contract.customer.name.upper()
    scene.movements.append(bank.transfer(Decimal(60), name, "DE02500105170137075030", "Strom fuer Oma"))


def pays_cash(scene: Scene) -> None:
    counter.take_cash(scene.contract.pk, Decimal(50), "", scene.day)


def wants_a_reprint(scene: Scene) -> None:
    fee = fees.charge(scene.contract.pk, FeeKind.REPRINT, scene.day)
    counter.give_up(fee, Decimal(3), "Kulanz", scene.day, waive=True)


STORIES = [
    Story(0, 95, debit_comes_back("906")),
    Story(2, 60, debit_comes_back("912")),
    Story(4, 4, pays_without_a_number),
    Story(1, 12, pays_cash),
    Story(11, 40, wants_a_reprint),
]
