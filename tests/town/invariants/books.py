"""The product's own audit finds nothing."""

from tests.town.doors.errors import RefusedError
from tests.town.participant import Participant


class Books(Participant):
    def on_end(self):
        try:
            self.town.commands.run("audit")
        except RefusedError as error:
            self.town.fail("The audit has findings", None, str(error)[:2000])
