"""Seven households stop paying, and each ends at another stage of dunning."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from zaehlwerk.demo.scenes import Scene, Story
from zaehlwerk.dunning import agreements, disconnection, protection
from zaehlwerk.dunning.law.facts import BlockKind, Stage
from zaehlwerk.dunning.models import Case
from zaehlwerk.ledger import manual_postings
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.workflows import arrears

# More than the restoration costs, which is owed first.
RESTORATION_MONEY = 100


def _cases(scene: Scene) -> Any:
    return Case.objects.open().filter(contract__number=scene.household.account)


def has_reached(stage: Stage) -> Callable[[Scene], bool]:
    return lambda scene: _cases(scene).filter(stage=stage).exists()


def awaits_approval(scene: Scene) -> bool:
    return _cases(scene).awaiting_approval().exists()


def stops_paying(scene: Scene) -> None:
    scene.not_paying.add(scene.contract.pk)


def is_given_time(reason: str) -> Callable[[Scene], None]:
    def play(scene: Scene) -> None:
        protection.block(
            scene.contract.pk, BlockKind.HOLD, reason, scene.day + timedelta(days=150), scene.day
        )

    return play


def accepts_the_offer(scene: Scene) -> None:
    agreements.accept(scene.contract.pk, None, scene.day)
    scene.not_paying.discard(scene.contract.pk)


def cut_is_approved(scene: Scene) -> None:
    disconnection.approve(scene.contract.pk, scene.day)


def is_cut(scene: Scene) -> None:
    disconnection.report_cut(scene.contract.pk, scene.day, scene.day)


def pays_to_be_restored(scene: Scene) -> None:
    owed = OpenItems([scene.contract.pk], scene.day).balance(scene.contract.pk)
    manual_postings.take_cash(scene.contract.pk, owed + RESTORATION_MONEY, "", scene.day)
    scene.not_paying.discard(scene.contract.pk)
    arrears.react(scene.day, [scene.contract.pk])


# The longest ways go to electricity contracts with twelve Abschläge and no bill in between.
STORIES = [
    *(Story(index, 150, stops_paying) for index in (1, 4, 19, 22, 28)),
    Story(13, 75, stops_paying),
    Story(13, 75, is_given_time("Die Rente kommt später."), has_reached(Stage.REMINDED)),
    Story(1, 150, is_given_time("Das Jobcenter prüft ein Darlehen."), has_reached(Stage.THREATENED)),
    Story(16, 135, stops_paying),
    Story(16, 135, accepts_the_offer, has_reached(Stage.ANNOUNCED)),
    Story(22, 21, cut_is_approved, awaits_approval),
    Story(4, 28, cut_is_approved, awaits_approval),
    Story(4, 14, is_cut, has_reached(Stage.ORDERED)),
    Story(28, 28, cut_is_approved, awaits_approval),
    Story(28, 14, is_cut, has_reached(Stage.ORDERED)),
    Story(28, 0, pays_to_be_restored, has_reached(Stage.DISCONNECTED)),
]
