"""A customer's browser."""

import re

from django.core import mail

from tests.town.doors.browser import Browser

PASSWORD = "kurze-leitung-8"


class Portal(Browser):
    def __init__(self, household):
        """Registers with the address on file and the link that is mailed to it."""
        super().__init__(household.ip_address)
        self.get("/zugang/einrichten/").submit(number=household.number, email=household.email)
        invitation = [each for each in mail.outbox if each.to == [household.email]][-1]
        link = re.search(r"/zugang/einrichten/\S+", invitation.body)[0]
        self.get(link).submit(password=PASSWORD, again=PASSWORD)
        self.login = "/zugang/anmelden/", {"login": household.email, "password": PASSWORD}
        self._contract_url = self.get("/portal/").url

    def page(self, address=""):
        return self.get(f"{self._contract_url}{address}")
