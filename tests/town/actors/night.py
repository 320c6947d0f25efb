"""The nightly run, which is missed now and then, for up to four nights."""

from tests.town.days import DAY
from tests.town.participant import Participant


class Night(Participant):
    def on_start(self):
        self._down_until = self.today - DAY

    def on_night(self):
        if self.today > self._down_until and self.chance(0.02):
            self._down_until = self.today + self.random.randrange(4) * DAY
        if self.today <= self._down_until:
            self.town.delays.add(self.today)
            self.town.note(None, "night missed")
        else:
            self.town.commands.run("nightly")
