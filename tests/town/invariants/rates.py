"""A bill for days whose levies nobody has entered says that it is provisional."""

from tests.town.actors.pricing_clerk import PricingClerk
from tests.town.participant import Participant


class Rates(Participant):
    def on_letter(self, household, letter):
        period = letter.kind == "invoice" and letter.find("vom {day} bis {day} haben wir")
        is_unknown = period and period[1].year > self.town[PricingClerk].rates_known_until
        if is_unknown and "vorläufig" not in letter.text.lower():
            self.town.fail(
                "A bill prints last year's levies without a word", household, f"it ends on {period[1]}"
            )
