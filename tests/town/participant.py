"""What actors and invariants have in common."""

from random import Random


class Participant:
    """Overrides the events that it cares for. Its dice are its own, so a new one changes no other's luck."""

    def __init__(self, town):
        self.town, self.random = town, Random(f"{town.seed}/{type(self).__name__}")

    @property
    def today(self):
        return self.town.today

    def chance(self, probability):
        return self.random.random() < probability

    def mishap(self, probability):
        """A chance that grows in a small town, so that a short run meets rare events too."""
        return self.chance(min(probability * self.town.eventfulness, max(probability, 0.4)))

    def on_start(self):
        """The first day, before any night."""

    def on_arrival(self, household):
        """A household has become a customer."""

    def on_night(self):
        """One in the morning."""

    def on_letter(self, household, letter):
        """A letter has gone out. It reaches the household on `letter.arrives`."""

    def on_morning(self):
        """The night is over, and nobody has done anything yet."""

    def on_day(self):
        """The rest of the day."""

    def on_order(self, order):
        """The bank has been given a SEPA file with this debit or refund."""

    def on_review(self, accounts):
        """What `zaehlwerk accounts` prints, by number: once a month, and at the end."""

    def on_month_closed(self, month, page, accounts):
        """The accountant has closed the month that begins on this day, and `page` shows it."""

    def on_end(self):
        """The last day is over."""
