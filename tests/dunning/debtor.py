"""One account on its way through dunning, with the statute checked after every move."""

from decimal import Decimal

from tests.dunning.statute import DAY, Statute
from tests.office import on
from zaehlwerk.dunning import disconnection, record
from zaehlwerk.dunning.models import Case
from zaehlwerk.operations.nightly.jobs import JOBS
from zaehlwerk.workflows import arrears

GAS = {"Zustandszahl": "0,95", "Brennwertbezirk": "Nord", "Jahresverbrauch": 15000}
METERS = {"gas-basis": GAS, "gas-online": GAS, "strom-waerme": {"Zählwerke": "HT+NT"}}
USUAL = ("installments", "dunning", "printing", "dispatch", "clocks")
NO_MAIL = ("installments", "dunning")
# For the `debtor` fixture, worked out on a calendar of Saxony.
NIGHTS = {
    "reminded": "2026-01-22",
    "threatened": "2026-02-17",
    "announced": "2026-03-05",
    "ordered": "2026-03-24",
    "disconnected": "2026-03-25",
}


class Debtor:
    def __init__(self, office, number="A", start="2026-01-01", cutoff=None, **columns):
        columns = {"Abschlag": 100, **METERS.get(columns.get("Tarif"), {}), **columns}
        self.office, self.number, self.today = office, number, on(start)
        self.contract = office.contract(number, start, cutoff or f"{start[:4]}-12-31", **columns)
        self.pk, self.statute = self.contract.pk, Statute(self.contract)

    def night(self, day=None, jobs=USUAL):
        """The jobs that matter here, without the run around them. The nights in between are skipped."""
        self.today = on(str(day or self.today + DAY))
        for job in map(JOBS.get, jobs):
            if ids := set(job.select(self.today)):
                job.work(ids, self.today)
        self.statute.check(self.today)

    def do(self, action, *arguments, **options):
        """A clerk's action on this account, today."""
        return self.do_with(action, self.pk, *arguments, **options)

    def do_with(self, action, *arguments, **options):
        result = action(*arguments, today=self.today, **options)
        arrears.react(self.today)
        self.statute.check(self.today)
        return result

    def pay(self, amount, purpose="", day=None):
        self.today = on(str(day or self.today))
        self.office.pay(self.number, str(self.today), f"{Decimal(amount):.2f}", purpose)
        self.statute.check(self.today)

    def cut(self, **costs):
        self.statute.note_cut()
        return self.do(disconnection.report_cut, self.today, **costs)

    def reach(self, stage):
        """By the dates of NIGHTS."""
        for each, day in NIGHTS.items():
            self.night(day)
            if each == "ordered":
                self.do(disconnection.approve)
            elif each == "disconnected":
                assert self.cut()
            assert self.stage == each
            if each == stage:
                break
        return self

    def wait_for(self, stage):
        """From one expected step to the next, or else a week at a time."""
        for _ in range(30):
            if self.stage == stage:
                return
            if self.case and self.case.next_step == "approve" and self.case.next_is_due:
                self.night(self.do(disconnection.approve))
            else:
                expected = self.case_overview["expected_on"]
                self.night(max(expected, self.today + DAY) if expected else self.today + 7 * DAY)
        raise AssertionError(f"Stuck at {self.stage}: {self.case_overview['conditions']}")

    @property
    def case_overview(self):
        return record.case_overview(type(self.contract).objects.get(pk=self.pk), self.today)

    @property
    def case(self):
        return Case.objects.open().filter(contract=self.pk).first()

    @property
    def stage(self):
        return self.case and self.case.stage

    @property
    def account(self):
        return self.office.account(self.number)

    @property
    def earliest_cut(self):
        return self.account["dunning"]["earliest_cut"]

    @property
    def orders(self):
        sent = self.contract.documents.filter(kind="grid_order").exclude(sent_on=None)
        return [each.content["action"] for each in sent.order_by("pk")]

    def letters(self, *kinds):
        """The days on which they went out."""
        return [each["sent"] for each in self.account["letters"] if each["kind"] in kinds]

    def amounts(self, kind):
        return [each["amount"] for each in self.account["items"] if each["kind"] == kind]

    def letter(self, kind):
        return self.office.letter(self.number, kind)
