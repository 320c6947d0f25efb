"""No Mahnung, fee or threat comes before a deadline that we granted, or while the money may lie with us."""

from collections import defaultdict
from decimal import Decimal

from tests.town.actors.bank import Bank
from tests.town.days import DAY, werktag_from
from tests.town.participant import Participant
from tests.town.waiting_list import waiting_lines

GRACE = 7 * DAY
DUNNING = ("reminder", "threat", "announcement")


class Deadlines(Participant):
    def on_start(self):
        self._granted = defaultdict(dict)
        """By household and the text of an item: the last day that a letter has given for it."""
        self._waiting = None, []

    def on_letter(self, household, letter):
        granted = self._granted[household]
        if letter.kind in DUNNING:
            self._check_deadlines(household, letter, granted)
            self._check_waiting_money(household, letter)
        if letter.kind == "agreement_ended":
            granted.clear()
        deadline = letter.dues[0][0] if letter.kind == "agreement" else letter.deadline
        if deadline and letter.kind != "invoice":
            granted |= {item.text: (deadline, letter.kind) for item in letter.items}

    def _check_deadlines(self, household, letter, granted):
        """The letter needs at least one item for which all time has run out."""
        principal = [item for item in letter.items if not _is_cost(item)] or letter.items
        running = {
            item: granted[item.text]
            for item in principal
            if letter.written <= granted.get(item.text, (item.due,))[0] and item.text in granted
        }
        free = [item for item in principal if item not in running]
        if running and not free:
            deadline, kind = max(running.values())
            detail = f"'{letter.kind}' of {letter.written}, though '{kind}' gave time until {deadline}"
            self.town.fail(
                f"A letter '{letter.kind}' comes before the deadline of '{kind}'", household, detail
            )
        elif letter.kind == "reminder" and all(
            letter.written < werktag_from(item.due) + GRACE for item in free
        ):
            detail = f"Mahnung of {letter.written} for items due on {[str(item.due) for item in free]}"
            self.town.fail("A Mahnung comes within the days of grace", household, detail)

    def _check_waiting_money(self, household, letter):
        if not any(each.is_loaded and household.number in each.purpose for each in household.bookings[-12:]):
            return
        if self._waiting[0] != self.today:
            self._waiting = self.today, waiting_lines(self.town.clerk, self.town[Bank].bookings)
        for line in self._waiting[1]:
            if line.amount > Decimal(0) and any(household.number in each.purpose for each in line.bookings):
                self.town.fail(
                    "An account is dunned while a transfer that names it waits", household, line.text
                )


def _is_cost(item):
    return (
        not item.text.startswith(("Abschlag", "Vorauszahlung", "Rate", "Stundung"))
        and "echnung" not in item.text
    )
