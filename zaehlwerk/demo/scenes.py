from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from zaehlwerk.contracts.models import Contract
from zaehlwerk.demo import bank
from zaehlwerk.demo.households import Household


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
    is_ready: Callable[[Scene], bool] = lambda scene: True
    """It waits for this, because legal periods end on other days in every year."""
