"""The town's clock, and what its participants share."""

import traceback
from collections import Counter, defaultdict
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from decimal import Decimal
from random import Random
from zoneinfo import ZoneInfo

import time_machine

from tests.town.actors import ACTORS
from tests.town.days import DAY, between, is_werktag
from tests.town.doors.api import Api
from tests.town.doors.backoffice import Backoffice
from tests.town.doors.commands import Commands
from tests.town.doors.errors import RefusedError
from tests.town.doors.printer import Printer
from tests.town.findings import Findings
from tests.town.invariants import INVARIANTS
from tests.town.world.population import Population

# Below this many account-months, rare events become more likely.
LARGE = 4000


class Town:
    def __init__(self, seed, size, start, years, folder):
        self.seed, self.size, self.start, self.today = seed, size, start, start
        self.end = start + timedelta(days=round(365.25 * years))
        self.eventfulness = max(LARGE / (size * years * 12), 1)
        self.population = Population(Random(f"{seed}/population"), start, self.end)
        self.households, self.findings, self.counts = {}, Findings(), Counter()
        self.commands, self.printer = Commands(folder), Printer()
        self.delays = set()
        """The days on which a night was missed or a clerk left the SEPA files lying."""
        self._agenda = defaultdict(list)
        # Invariants hear of an event first, before any actor has reacted to it.
        self._participants = {kind: kind(self) for kind in (*INVARIANTS, *ACTORS)}

    def __getitem__(self, kind):
        """The participant of this class."""
        return self._participants[kind]

    def run(self, on_day=lambda day: None):
        with time_machine.travel(self._at(10)) as self._clock, self.printer.installed():
            self.commands.run("migrate")
            self.api = Api(self.commands)
            self.clerk, self.second_clerk = (
                Backoffice(self.commands, "anna"),
                Backoffice(self.commands, "ben"),
            )
            for participant in self._participants.values():
                participant.on_start()
            for day in between(self.start, self.end):
                self.today = day
                self._live_one_day()
                on_day(self.today)
            self.tell("on_review", self.commands.accounts())
            self.tell("on_end")

    def _live_one_day(self):
        self._clock.move_to(self._at(1))
        self.tell("on_night")
        self._clock.move_to(self._at(10))
        self.tell("on_morning")
        plans = self._agenda[self.today]
        while plans:
            household, action, arguments = plans.pop(0)
            with self.guarded(household):
                action(household, *arguments)
        self.tell("on_day")

    def _at(self, hour):
        return datetime.combine(self.today, time(hour), ZoneInfo("Europe/Berlin"))

    def plan(self, day, action, household, *arguments):
        """Has `action(household, *arguments)` called on that day, or as soon as can be."""
        self._agenda[day if day > self.today else self.today + DAY].append((household, action, arguments))

    def plan_for_clerk(self, day, action, household, *arguments):
        day = max(day, self.today + DAY)
        while not is_werktag(day):
            day += DAY
        self.plan(day, action, household, *arguments)

    def tell(self, event, *arguments):
        household = next((each for each in arguments if hasattr(each, "story")), None)
        for participant in self._participants.values():
            with self.guarded(household):
                getattr(participant, event)(*arguments)

    def admit(self, household):
        self.households[household.number] = household
        self.tell("on_arrival", household)

    def balance_of(self, household):
        return Decimal(self.commands.account(household.number)["balance"])

    def stage_of(self, household):
        return (self.commands.account(household.number)["dunning"] or {}).get("stage")

    def note(self, household, event, detail=""):
        """Counts an event and adds it to the household's story."""
        self.counts[event] += 1
        if household:
            household.story.append((self.today, f"{event}: {detail}" if detail else event))

    def fail(self, kind, household, detail):
        self.findings.add(kind, self.today, household, detail)

    @contextmanager
    def guarded(self, household=None):
        """A refusal that nobody expected, or a crash, is a finding, and the run goes on."""
        try:
            yield
        except RefusedError as error:
            actor = [
                each for each in traceback.extract_tb(error.__traceback__) if "/actors/" in each.filename
            ]
            self.fail(f"Refused in {actor[-1].name if actor else 'a check'}", household, str(error)[:1000])
        except Exception as error:
            self.fail(f"Crash: {type(error).__name__}", household, traceback.format_exc(-6))

    @property
    def account_months(self):
        days = (
            (min(each.last_day or self.end, self.end) - max(each.first_day, self.start)).days + 1
            for each in self.households.values()
        )
        return round(sum(days) / 365.25 * 12)
