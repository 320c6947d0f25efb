"""What a run has found, grouped by kind."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Finding:
    day: date
    household: object
    detail: str


class Findings:
    def __init__(self):
        self.by_kind = defaultdict(dict)

    def add(self, kind, day, household, detail):
        """A household counts once for each kind, since what is wrong tends to stay wrong."""
        self.by_kind[kind].setdefault(household or detail, Finding(day, household, detail))

    def report(self, replay, examples):
        """Each kind with its first findings, their households' stories, and how to see them again."""
        lines = []
        for kind, found in self.by_kind.items():
            lines += ["", f"== {kind} ({len(found)} times; replay with: {replay})"]
            for finding in list(found.values())[:examples]:
                lines.append(f"-- {finding.day}: {finding.detail}")
                if finding.household:
                    lines += story(finding.household, until=finding.day)
        return lines


def story(household, until=date.max):
    return [f"   {household}", *(f"   {day} {text}" for day, text in household.story if day <= until)]
