"""Carries the letters that have gone out."""

from datetime import date

from lxml import html

from tests.town.days import DAY, werktag_from
from tests.town.participant import Participant
from tests.town.world.letter import Letter

POSTAL_WERKTAGE = 3


class Post(Participant):
    def on_start(self):
        self._since = self.today

    def on_night(self):
        self.collect()

    def collect(self):
        """Call it after whatever may send letters by day."""
        town, unsent = self.town, [self.today]
        for document in town.api.all("documents", since=self._since):
            written = date.fromisoformat(document["date"])
            if not document["sent"]:
                unsent.append(written)
                continue
            page, household = town.printer.take(document["sha256"]), town.households.get(document["contract"])
            if page and household:
                sent = date.fromisoformat(document["sent"])
                arrives = self._arrival(sent, document["channel"])
                self._deliver(
                    household, Letter(document["kind"], written, sent, arrives, html.fromstring(page))
                )
        self._since = min(unsent)

    def _deliver(self, household, letter):
        self.town.counts[f"letter: {letter.kind}"] += 1
        household.story.append((self.today, str(letter)))
        self.town.tell("on_letter", household, letter)
        with self.town.guarded(household):
            household.demands.read(letter)

    @staticmethod
    def _arrival(day, channel):
        for _ in range(POSTAL_WERKTAGE if channel == "post" else 0):
            day = werktag_from(day + DAY)
        return day
