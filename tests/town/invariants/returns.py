"""A return costs the customer only what they caused, and a debit that they refused is not tried again."""

from tests.town.participant import Participant
from tests.town.world.booking import Kind

NOT_THE_CUSTOMERS_FAULT = ("BE04", "RR01", "DNOR")
REFUSED = ("MS02", "MD06", "AC04")


class Returns(Participant):
    def on_start(self):
        self._explained = set()

    def on_letter(self, household, letter):
        if letter.kind != "returned_debit":
            return
        amount = letter.find("Lastschrift über {euro}")
        returns = (each for each in household.bookings if each.kind is Kind.RETURN and each.is_loaded)
        booking = next(
            (each for each in returns if each.shares[household] == -amount and each not in self._explained),
            None,
        )
        if booking is None:
            return
        self._explained.add(booking)
        charged = letter.find("haben uns dafür {euro} berechnet") or 0
        if charged > (0 if booking.reason in NOT_THE_CUSTOMERS_FAULT else booking.charges):
            self.town.fail("A return is charged that is not the customer's fault", household, str(booking))
        if booking.reason in REFUSED and "Wir buchen den Betrag am" in letter.text:
            self.town.fail("A refused debit is tried again", household, str(booking))
