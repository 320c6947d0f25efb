"""§§ 41f and 41g EnWG and their forerunners, written down a second time.

It shares no code with dunning or with the product's calendar, and looks only at letters, ledger entries, the
Abschlagsplan and what the customer has put forward. Call `check` after everything that happens to an account.
"""

from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

import holidays
from dateutil.relativedelta import relativedelta

DAY, WEEK = timedelta(days=1), timedelta(weeks=1)
FRIDAY = 4
# The supplier of the cases.
LAND, POSTAL_DAYS, GRACE, MINIMUM, INTERVAL = "SN", 4, timedelta(days=7), 5, timedelta(days=28)
DEADLINE = timedelta(days=10)
HOLIDAYS = holidays.country_holidays("DE", subdiv=LAND)
REGIME_B, REGIME_C, END_OF_118B, REGIME_D = (
    date(2021, 12, 1), date(2022, 12, 24), date(2024, 4, 30), date(2025, 12, 23),
)  # fmt: skip

on = date.fromisoformat


class UnlawfulError(AssertionError):
    pass


def require(condition, rule):
    if not condition:
        raise UnlawfulError(rule)


def is_werktag(day):
    return day.weekday() <= FRIDAY and day not in HOLIDAYS


def werktage_between(first, last):
    return sum(is_werktag(first + n * DAY) for n in range(1, (last - first).days))


def arrival(sent):
    day, left = sent, POSTAL_DAYS
    while left:
        day += DAY
        left -= is_werktag(day)
    return day


def payable_on(due):
    """§ 193 BGB"""
    while not is_werktag(due):
        due += DAY
    return due


def is_missed(due, today):
    return payable_on(due) < today


def named_day(letter):
    return on(letter.content["named_day"])


class Statute:
    def __init__(self, contract):
        self.contract, self.judged = contract, set()
        self.basic = contract.tariff.supply == "basic"
        # What the world outside has done: letters that came back, and orders that worked or failed.
        self.returned, self.cut_order, self.failed_order = set(), None, None

    def check(self, today):
        self.today = today
        self.letters = list(self.contract.documents.order_by("pk"))
        self.entries = list(
            self.contract.entries.select_related("arrangement").prefetch_related("objections")
        )
        self.blocks = {each.kind for each in self.contract.blocks.all() if (each.until or today) >= today}
        self.agreements = list(self.contract.arrangements.filter(kind="avoidance").order_by("pk"))
        judges = {
            "reminder": self.reminder,
            "threat": self.threat,
            "announcement": self.announcement,
            "agreement_offer": self.offer,
            "welfare_notice": self.welfare_notice,
        }
        for letter in self.letters:
            if letter.pk not in self.judged and letter.kind in judges and not letter.withdrawn_on:
                judges[letter.kind](letter)
            self.judged.add(letter.pk)
        self.charges()
        orders = self.written("grid_order")
        if orders and orders[-1].content["action"] == "cut" and orders[-1].pk != self.failed_order:
            (self.cut if orders[-1].pk == self.cut_order else self.order)(orders[-1])

    def note_cut(self):
        self.cut_order = self.written("grid_order")[-1].pk

    def note_failure(self):
        self.failed_order = self.written("grid_order")[-1].pk

    def written(self, *kinds, before=None):
        letters = (each for each in self.letters if each.kind in kinds and not each.withdrawn_on)
        return [each for each in letters if before is None or each.pk < before.pk]

    def delivered(self, *kinds, before=None):
        return [x for x in self.written(*kinds, before=before) if x.sent_on and x.pk not in self.returned]

    def reminders(self, before):
        both = self.delivered("reminder", "threat", before=before)
        return [each for each in both if each.content.get("named_day")]

    def protected_on(self, day):
        """Whether the threshold and the eight Werktage are the law for this contract."""
        if self.basic:
            return day >= REGIME_B
        return REGIME_C <= day <= END_OF_118B or day >= REGIME_D

    def must_offer_on(self, day):
        return self.protected_on(day) and (self.basic or day < REGIME_D)

    def overdue(self, *, principal_only, grace=timedelta()):
        """§ 41f(3): less what is contested, not yet due by agreement, or paid on account."""
        total, arranged = Decimal(0), {}

        def is_late(due):
            return is_missed(due, self.today) and payable_on(due) + grace <= self.today

        for entry in self.entries:
            amount = entry.open.amount
            if amount < 0:
                total += amount
                continue
            if principal_only and entry.kind in ("fee", "interest", "deposit"):
                continue
            if entry.collecting or not entry.payable_on or not is_late(entry.payable_on):
                continue
            contested = sum(each.total.amount for each in entry.objections.all() if not each.ended_on)
            amount = max(amount - contested, 0)
            if entry.arrangement and not entry.arrangement.ended_on:
                arranged[entry.arrangement] = arranged.get(entry.arrangement, 0) + amount
            else:
                total += amount
        for arrangement, amount in arranged.items():
            total += max(amount - sum(rate for day, rate in arrangement.schedule if not is_late(day)), 0)
        return total

    def threshold(self):
        if not (self.basic or self.protected_on(self.today)):
            return Decimal("0.01")
        if not self.protected_on(self.today):
            return Decimal(100 if self.contract.tariff.commodity == "electricity" else "0.01")
        plans = self.contract.plans.order_by("pk")
        # Just after a takeover, the only plan may begin next month.
        plan = plans.filter(first_due__lte=self.today + relativedelta(day=31)).last() or plans.first()
        return max(Decimal(100), 2 * plan.installment.amount)

    def has_grounds(self):
        return self.overdue(principal_only=True) >= self.threshold()

    def under_agreement(self):
        return any(
            entry.open.amount > 0 and entry.arrangement in self.agreements and not entry.arrangement.ended_on
            for entry in self.entries
        )

    def may_head_for_a_cut(self):
        require(self.has_grounds(), "§ 41f(3): below the threshold")
        require((self.contract.supply_end or date.max) >= self.today, "the contract has ended")
        require(not self.under_agreement(), "§ 41g(1): an agreement is running")

    def nothing_blocks(self):
        require(not self.blocks, f"§ 41f(1) and (2): blocked by {self.blocks}")
        require(not any(each.collecting for each in self.entries), "a direct debit is under way")

    def reminder(self, letter):
        require(self.overdue(principal_only=False, grace=GRACE) > 0, "dunned within the grace")
        require(self.overdue(principal_only=False) >= MINIMUM, "dunned below the minimum")
        require(not self.blocks & {"hold", "insolvency"}, "dunned under a Mahnsperre")
        for earlier in self.reminders(letter):
            require(letter.date - earlier.date >= INTERVAL, "two Mahnungen within the interval")

    def threat(self, letter):
        if letter.content.get("named_day"):
            require(self.contract.tariff.threat_with_reminder, "the terms do not combine the two letters")
        else:
            missed = [each for each in self.reminders(letter) if named_day(each) < letter.date]
            old_days = self.contract.old_items.exclude(reminded_on=None).values_list("reminded_on", flat=True)
            missed += [day for day in old_days if payable_on(arrival(day) + DEADLINE) < letter.date]
            require(missed, "§ 41f(1): no Mahnung whose deadline has passed")
        self.may_head_for_a_cut()
        require({"cut", "restore"} <= set(letter.content["costs"]), "§ 41f(6): no costs named")

    def announcement(self, letter):
        require(letter.by_post, "§ 41f(5): not by letter")
        self.may_head_for_a_cut()
        self.nothing_blocks()
        self.periods(letter, arrival(letter.date), named_day(letter))
        if self.must_offer_on(letter.date) and not self.agreements:
            require(self.written("agreement_offer"), "§ 41g(1): no agreement offered")

    def periods(self, announcement, received, cut):
        threats = self.delivered("threat", before=announcement)
        require(threats, "§ 41f(1): no threat went out")
        threat = threats[-1]
        require(cut >= threat.received_on + 4 * WEEK, "§ 41f(1): less than four weeks since the threat")
        notice = 8 if self.protected_on(self.today) else 3 * self.basic
        require(werktage_between(received, cut) >= notice, "§ 41f(5): too few Werktage of notice")
        require(is_werktag(cut) and is_werktag(cut + DAY), "a cut on or before a day off")
        paused = sum(
            ((each.ended_on - each.agreed_on) for each in self.agreements if self._since(each, threat)),
            timedelta(),
        )
        require(self.today <= threat.received_on + relativedelta(months=6) + paused, "the threat is stale")

    @staticmethod
    def _since(agreement, threat):
        return agreement.ended_on and agreement.agreed_on >= threat.date

    def offer(self, letter):
        debt, rates = Decimal(letter.content["debt"]), letter.content["plan"]["dues"]
        require(
            sum(Decimal(rate["amount"]) for rate in rates) == debt, "§ 41g(1): rates differ from the debt"
        )
        require(debt <= self.overdue(principal_only=True), "§ 41g(1): more than the arrears")
        shortest, longest = (12, 24) if debt > 300 and letter.date >= REGIME_C else (6, 18)
        require(shortest <= len(rates) <= longest, "§ 41g(1): the term is outside its band")

    def welfare_notice(self, letter):
        require(self.basic and letter.date >= REGIME_D, "§ 41g(3): no ground to pass data on")
        require(
            not any(map(letter.content.get, ("account", "customer_number", "supply_point", "arrears"))),
            "§ 41g(6): more data than listed",
        )

    def order(self, order):
        """An order that is out must be lawful on every day until it is carried out or cancelled."""
        self.may_head_for_a_cut()
        self.nothing_blocks()
        announcements, cut = self.delivered("announcement", before=order), named_day(order)
        require(announcements, "§ 41f(5): no announcement went out")
        announcement = announcements[-1]
        require(announcement.channel == "post", "§ 41f(5): not by letter")
        require(cut >= named_day(announcement), "§ 41f(5): earlier than announced")
        self.periods(announcement, arrival(announcement.sent_on), cut)
        for agreement in self.agreements:
            ended = agreement.ended_on or agreement.agreed_on
            require(announcement.date >= ended, "§ 41g(1): no new announcement after an agreement")
        if self.must_offer_on(self.today) and not self.agreements:
            require(self.delivered("agreement_offer"), "§ 41g(1): no offer went out")
        for notice in self.written("welfare_notice"):
            if notice.content["consented"]:
                waited = notice.sent_on and werktage_between(notice.sent_on, cut) >= 8
                require(waited, "§ 41g(4): the Sozialhilfeträger has not had eight Werktage")

    def cut(self, order):
        require("hardship" not in self.blocks, "§ 41f(2): still cut despite hardship")
        costs = [x for x in self.entries if x.kind == "fee" and x.reference and x.date >= order.date]
        if not any(each.open.amount for each in costs):
            require(self.has_grounds(), "§ 41f(7): still cut though the grounds are gone")

    def charges(self):
        fees = {fee.kind: fee for fee in self.contract.tariff.terms.fees.all()}
        taken_back = {each.reverses_id for each in self.entries}
        unreversed = [each for each in self.entries if each.pk not in taken_back]
        dunning = {each.pk for each in self.letters if each.kind in ("reminder", "threat")}
        reminder_fees = [each for each in unreversed if each.kind == "fee" and each.notice_id in dunning]
        require(
            len({each.notice_id for each in reminder_fees}) == len(reminder_fees), "two fees for a letter"
        )
        letters = {each.pk for each in self.written("reminder", "threat")} - self.returned
        for entry in reminder_fees:
            require(entry.notice_id in letters, "a reminder fee without its letter")
            require(entry.total.amount <= fees["reminder"].net.amount, "a reminder fee above the terms")
        days = sorted(each.date for each in reminder_fees)
        require(all(b - a >= INTERVAL for a, b in pairwise(days)), "two fees in an interval")
        if any(
            each.kind == "interest" and each.total.amount > 0 and not each.is_taken_over
            for each in unreversed
        ):
            require(self.contract.tariff.terms.default_interest, "interest that the terms do not provide")
