from collections import Counter
from dataclasses import dataclass, field

from zaehlwerk.core.errors import Obstacle


@dataclass(slots=True)
class Outcome:
    """What a job did for a chunk of contracts."""

    counts: Counter[str] = field(default_factory=Counter)
    """By what the run's summary calls them."""
    obstacles: dict[int, Obstacle] = field(default_factory=dict)
    """By the id of the contract that each one stopped."""

    def absorb(self, other: "Outcome") -> None:
        self.counts.update(other.counts)
        self.obstacles |= other.obstacles
