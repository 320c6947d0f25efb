"""Households with a login, who change their Abschlag and their way of paying."""

from django.core import mail

from tests.town import german
from tests.town.days import DAY
from tests.town.doors.portal import PASSWORD, Portal
from tests.town.participant import Participant
from tests.town.world.household import Pays


class PortalUsers(Participant):
    def on_arrival(self, household):
        if household.email:
            self.town.plan(self.today + self.random.randint(1, 20) * DAY, self._register, household)

    def on_morning(self):
        mail.outbox = []

    def on_letter(self, household, letter):
        # A fresh bill is when people look, and when a credit may be waiting to be set off.
        if letter.kind == "invoice" and household.portal and self.chance(0.5):
            wish = self._change_installment if household.has_mandate else self._grant_mandate
            self.town.plan(letter.arrives + self.random.randint(1, 9) * DAY, wish, household)

    def _register(self, household):
        household.portal = Portal(household)
        self.town.note(household, "registered in the portal")
        if self.chance(0.3):
            self.town.plan(
                self.today + self.random.randint(1, 200) * DAY, self._change_installment, household
            )

    def _change_installment(self, household):
        if household.last_day is None and household.pays is not Pays.RARELY:
            amount = household.demands.installment + self.random.randint(1, 8)
            household.portal.page("abschlag/").submit(amount=german.amount(amount), reason="Zur Sicherheit")
            self.town.note(household, "Abschlag changed in the portal", household.portal.said)

    def _grant_mandate(self, household):
        if household.last_day is None and household.pays in (Pays.ON_TIME, Pays.LATE, Pays.OLD_AMOUNT):
            page = household.portal.page("bank/lastschrift/")
            page.submit(iban=household.iban, mandate="on", password=PASSWORD)
            household.has_mandate = True
            self.town.note(household, "mandate granted in the portal")
