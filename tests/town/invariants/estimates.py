"""An estimate splits over the registers as the readings did, and a few weeks do not set the year."""

from datetime import date

from tests.town.invariants.quantities import valid_bills
from tests.town.participant import Participant

SHORT_DAYS = 180


class Estimates(Participant):
    def on_letter(self, household, letter):
        if letter.kind != "invoice":
            return
        first, last = letter.find("vom {day} bis {day} haben wir") or (letter.find("am {day} haben wir"),) * 2
        if "Ihr Verbrauch ist geschätzt" in letter.text and "NT" in household.site.shares:
            self._check_split(household, last)
        forecast = letter.find("{number} kWh kosten in den zwölf Monaten")
        if forecast and (last - first).days + 1 < SHORT_DAYS:
            self._check_forecast(household, float(forecast), last)

    def _bills(self, household, until):
        bills = valid_bills(self.town.commands.account(household.number))
        return [bill for bill in bills if bill["end"] <= str(until)]

    def _check_split(self, household, last):
        has_history = household.first_day < self.town.start or len(household.true_readings) > 1
        if household.wrong_readings or not has_history:
            return
        bill = self.town.api.get(f"bills/{self._bills(household, last)[-1]['number']}")
        low = sum(line["kwh"] for line in bill["lines"] if line["name"].endswith("NT"))
        if bill["kwh"] > 100 and abs(low / bill["kwh"] - household.site.shares["NT"]) > 0.05:
            detail = (
                f"{low} of {bill['kwh']} kWh are NT, where the meter has {household.site.shares['NT']:.0%}"
            )
            self.town.fail("An estimate ignores how the registers share", household, detail)

    def _check_forecast(self, household, forecast, last):
        """It must lie near the expected consumption, or near what the last twelve months were billed with."""
        year = [
            each
            for each in self._bills(household, last)
            if (last - date.fromisoformat(each["end"])).days < 360
        ]
        references = [
            self.town.api.get(f"contracts/{household.number}")["expected_kwh"],
            household.expected_kwh,
        ]
        first = date.fromisoformat(year[0]["start"])
        if (last - first).days + 1 >= SHORT_DAYS:
            references.append(sum(each["kwh"] for each in year) / household.site.share_of_year(first, last))
        if not any(abs(forecast - each) <= 0.08 * each for each in references):
            detail = (
                f"{forecast:.0f} kWh are forecast; expected or billed: {[round(each) for each in references]}"
            )
            self.town.fail("A short period sets the year's Abschlag", household, detail)
