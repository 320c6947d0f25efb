"""Each debit and refund has the amount and day of the last letter about it, and each announced one comes."""

from itertools import combinations

from tests.town.days import DAY, bank_day_from, between
from tests.town.participant import Participant
from tests.town.world.booking import Kind

# How long before its day a debit is prepared, and how long one may be missing before that counts.
PREPARATION, PATIENCE = 9 * DAY, 25 * DAY


def has_paid_by_hand(household, since):
    """Then less may be left to collect than a letter said."""
    return any(each.kind is Kind.TRANSFER and each.day >= since for each in household.bookings)


class Announcements(Participant):
    def on_order(self, order):
        if order.iban != order.household.iban:
            self.town.fail("A SEPA order names another's account", order.household, str(order))
        if order.is_debit and order.household.goodwill_on == self.today:
            # The letter that names the lower amount must have come by the day of the debit.
            self.town.plan(order.day, lambda household: self._check_debit(order), order.household)
        elif order.is_debit:
            self._check_debit(order)
        else:
            self._check_refund(order)

    def _was_delayed(self, day):
        return not self.town.delays.isdisjoint(between(day - PREPARATION, self.today))

    def _may_be_late(self, due):
        """A letter that waited for a missed night puts its day off, too."""
        waited = not self.town.delays.isdisjoint(between(due.announced - 5 * DAY, due.announced))
        return self._was_delayed(due.day) or (waited and due.day < due.announced + PATIENCE)

    def _check_debit(self, order):
        household = order.household
        reached = [due for due in household.demands.open() if bank_day_from(due.day) <= order.day]
        punctual = [due for due in reached if bank_day_from(due.day) == order.day]
        # What the office has left lying is collected as soon as can be.
        late = [due for due in reached if due not in punctual and self._may_be_late(due)][-5:]
        candidates = [*punctual, *late]
        for size in range(len(candidates), 0, -1):
            for dues in combinations(candidates, size):
                if sum(due.amount for due in dues) == order.amount:
                    _mark_done(dues)
                    return
        _mark_done(candidates)
        total = sum(due.amount for due in candidates)
        if order.amount < total and has_paid_by_hand(
            household, min(due.announced for due in candidates) - PATIENCE
        ):
            return
        detail = f"{order}; announced: {', '.join(map(str, reached)) or 'nothing'}"
        kind = (
            "A debit differs from the last letter"
            if candidates
            else "No letter has announced a debit for its day"
        )
        self.town.fail(kind, household, detail)

    def _check_refund(self, order):
        household = order.household
        promised, household.demands.refund = household.demands.refund, None
        if promised is None:
            self.town.fail("No letter has announced a refund", household, str(order))
        elif order.amount != promised.amount:
            self.town.fail(
                "A refund differs from the last letter", household, f"{order}; announced: {promised}"
            )
        elif order.day > promised.day and not self._was_delayed(promised.day):
            self.town.fail("A refund is late", household, f"{order}; announced: {promised}")

    def on_review(self, accounts):
        for household in self.town.households.values():
            refund = household.demands.refund
            if refund and refund.day < self.today - PATIENCE:
                self.town.fail("An announced refund never comes", household, str(refund))
            if household.has_mandate:
                for due in household.demands.falling_due(self.today - PATIENCE):
                    if not has_paid_by_hand(household, due.announced - PATIENCE):
                        self.town.fail("An announced debit never comes", household, str(due))
                    due.is_done = True


def _mark_done(dues):
    for due in dues:
        due.is_done = True
