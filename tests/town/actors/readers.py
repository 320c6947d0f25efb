"""Households that read their own meter: on request, after an estimate, or wrongly."""

from tests.town.days import DAY
from tests.town.doors.browser import Browser, FormCameBackError
from tests.town.doors.errors import RefusedError
from tests.town.participant import Participant
from tests.town.world.household import Reads


class Readers(Participant):
    def on_letter(self, household, letter):
        soon = letter.arrives + self.random.randint(1, 7) * DAY
        if letter.kind == "reading_request" and household.reads in (Reads.WHEN_ASKED, Reads.WRONGLY):
            self.town.plan(soon, self._read, household, letter.tree.xpath("string(//a/@href)"))
        elif "Ihr Verbrauch ist geschätzt" in letter.text and household.reads is not Reads.NEVER:
            self.town.plan(soon, self._read, household, None)

    def _read(self, household, link):
        site = household.site
        day = min(self.today, household.last_day or self.today)
        if household.has_reading(day) or site.meter_known_from > self.today:
            return
        states, is_wrong = site.states(day), household.reads is Reads.WRONGLY and self.chance(0.5)
        if is_wrong:
            states = {name: self._misread(state, site.meter_on(day).digits) for name, state in states.items()}
            is_wrong = states != site.states(day)
        if household.portal:
            door, send = (
                "portal",
                lambda: self._by_page(household.portal.page("zaehler/melden/"), day, states),
            )
        elif link and self.chance(0.3):
            browser, address = Browser(household.ip_address), link[link.index("/stand/") :]
            door, send = "link", lambda: self._by_page(browser.get(address), day, states)
        else:
            door, send = "API", lambda: self._by_api(site.meter_on(day), day, states)
        event = f"{'wrong reading' if is_wrong else 'reading'} by {door}"
        if not send():
            self.town.note(household, f"{event}, questioned", f"{states} on {day}")
            if not is_wrong:
                self.town.plan_for_clerk(self.today, self._confirm, household, day)
            return
        self.town.note(household, event, f"{states} on {day}")
        if is_wrong:
            household.wrong_readings.add(day)
        else:
            household.note_reading(day, self.today)

    def _misread(self, state, digits):
        """A digit is wrong, or the first decimal is taken for a digit."""
        if self.chance(0.3):
            return (state * 10 + 4) % 10**digits
        return (state + self.random.choice((-1000, -300, 200, 1000, 10000))) % 10**digits

    def _by_api(self, meter, day, states):
        values = {register: str(state) for register, state in states.items()}
        try:
            self.town.api.post("readings", meter=meter.number, date=str(day), values=values)
        except RefusedError:
            return False
        return True

    def _by_page(self, page, day, states):
        try:
            page.submit(day=day, **{f"stand_{register}": state for register, state in states.items()})
        except FormCameBackError as error:
            return "ist gespeichert" in error.page.text
        return True

    def _confirm(self, household, day):
        """They ring up and insist."""
        if not household.has_reading(day):
            page = self.town.clerk.job(household.number, "zaehlerstand")
            self.town.clerk.insist(page, date=day, **register_fields(page, household.site, day))
            household.note_reading(day, self.today)
            self.town.note(household, "reading by phone", f"{household.site.states(day)} on {day}")


def register_fields(page, site, day):
    """The true states of a day, for the fields of a clerk's form."""
    meter, states = site.meter_on(day), site.states(day)
    return {
        field.name: states[register_in(about, states)]
        for field, about in page.fields("register_")
        if meter.number in about
    }


def register_in(text, registers):
    words = text.replace(",", " ").replace(":", " ").split()
    return next((name for name in registers if name in words), "ET")
