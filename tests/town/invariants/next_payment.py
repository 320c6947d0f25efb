"""Portal, account page, API and the last letter agree on the next payment."""

from datetime import date
from decimal import Decimal

from tests.town import german
from tests.town.days import bank_day_from, between
from tests.town.invariants.announcements import PATIENCE, PREPARATION, has_paid_by_hand
from tests.town.participant import Participant

_SHOWN = "Nächste[r]? (?:Abschlag|Zahlung|Abbuchung|Rate) {euro} am {day}"


class NextPayment(Participant):
    """Pages are costly, so it looks at those with a login, on the morning after a letter about money."""

    def on_start(self):
        self._to_ask, self._costs = {}, {}

    def on_letter(self, household, letter):
        if letter.kind in ("reminder", "threat", "returned_debit"):
            for day in {item.due for item in letter.items if item.due > letter.written}:
                self._costs[household, day] = sum(item.amount for item in letter.items if item.due == day)
        if household.portal and (letter.dues or letter.deadline or letter.kind == "price_change"):
            self._to_ask[household] = letter

    def on_morning(self):
        households, self._to_ask = self._to_ask, {}
        for household, letter in households.items():
            with self.town.guarded(household):
                self._compare(household, letter)

    def _compare(self, household, letter):
        town = self.town
        in_api = town.api.get(f"accounts/{household.number}").get("next_payment")
        answers = {
            "portal": german.find(_SHOWN, household.portal.page().text),
            "account page": german.find(
                _SHOWN, town.clerk.get(town.clerk.account_url(household.number)).text
            ),
            "API": in_api and (Decimal(in_api["amount"]), date.fromisoformat(in_api["date"])),
        }
        town.note(None, "next payment compared")
        if len(set(answers.values())) > 1:
            town.fail(
                "Portal, account page and API disagree on the next payment", household, _listed(answers)
            )
        if answers["portal"] and not has_paid_by_hand(household, self.today - 8 * PATIENCE):
            amount, day = answers["portal"]
            dues = [due for due in household.demands.dues if bank_day_from(due.day) == bank_day_from(day)]
            total, costs = sum(due.amount for due in dues), self._costs.get((household, day), 0)
            was_delayed = not town.delays.isdisjoint(between(self.today - 2 * PREPARATION, self.today))
            # What was overdue before the letter is no part of the next payment, but the letter's costs are.
            listed = (each for listed_day, each in letter.dues if listed_day == day)
            parts = (0, total, *listed, *(due.amount for due in dues))
            if not was_delayed and amount not in (*parts, *(part + costs for part in parts)):
                detail = f"{amount} on {day}; announced: {', '.join(map(str, dues)) or 'nothing'}"
                town.fail("The portal's next payment is not that of the last letter", household, detail)


def _listed(answers):
    return "; ".join(
        f"{door}: {'{} on {}'.format(*shown) if shown else None}" for door, shown in answers.items()
    )
