"""Invents households and their homes."""

from datetime import timedelta
from decimal import Decimal
from itertools import count

from tests.town.days import DAY, month_end
from tests.town.world.demands import Demands
from tests.town.world.household import Household, Pays, Reads, serial_of
from tests.town.world.site import Meter, Site

FIRST_NAMES = ("Jörg", "Ayşe", "Erika", "René", "Udo", "Käthe", "Piotr", "Lena", "Günther", "Mai", "Ole")
NAMES = ("Müller", "Weiß", "Probe", "Schäfer", "Yılmaz", "Nowak", "Böhm", "Lindner", "Groß", "Ährenfeld")
STREETS = ("Lindenweg", "Gerbergasse", "Lößnitzer Straße", "Am Mühlgraben", "Ringweg", "Südhang")
# Of the tariffs in the cases: share of the town, kWh a year, rough gross EUR a kWh and a year.
TARIFFS = {
    "strom-basis": (45, (1200, 4500), 0.39, 160),
    "strom-natur": (15, (1500, 4500), 0.37, 156),
    "strom-waerme": (10, (5000, 11000), 0.28, 100),
    "gas-basis": (20, (6000, 18000), 0.073, 120),
    "gas-online": (10, (6000, 16000), 0.14, 177),
}
PAYING = {
    Pays.BY_DEBIT: 52,
    Pays.BY_SHAKY_DEBIT: 6,
    Pays.ON_TIME: 18,
    Pays.LATE: 5,
    Pays.TWICE: 3,
    Pays.AHEAD: 4,
    Pays.OLD_AMOUNT: 4,
    Pays.THROUGH_JOBCENTER: 5,
    Pays.RARELY: 3,
}
READING = {
    Reads.BY_OPERATOR: 62,
    Reads.EARLY: 8,
    Reads.WHEN_ASKED: 12,
    Reads.AFTER_ESTIMATE: 7,
    Reads.WRONGLY: 5,
    Reads.NEVER: 6,
}


def iban(serial):
    account = f"99999999{serial:010}"
    return f"DE{98 - int(f'{account}131400') % 97:02}{account}"


def malo_id(serial):
    digits = f"6{serial:09}"
    total = sum(map(int, digits[::2])) + 2 * sum(map(int, digits[1::2]))
    return f"{digits}{-total % 10}"


class Population:
    def __init__(self, random, start, end):
        self.random, self.start, self.end, self._serials = random, start, end, count(1)
        # Each habit is dealt once before the shares apply, so that a small town has them all.
        self._first = {id(shares): random.sample(list(shares), len(shares)) for shares in (PAYING, READING)}

    def _habit(self, shares):
        first = self._first[id(shares)]
        return first.pop() if first else self.random.choices(list(shares), list(shares.values()))[0]

    def settled(self):
        """A household that is taken over in the middle of its billing period, or that has just moved in."""
        random, serial = self.random, next(self._serials)
        tariff = random.choices(list(TARIFFS), [each[0] for each in TARIFFS.values()])[0]
        kwh = round(random.uniform(*TARIFFS[tariff][1]), -1)
        interval = random.choices((12, 6, 3), (92, 3, 5))[0]
        months_left = min(interval, max((self.end - self.start).days // 30 - 2, 1))
        cutoff = month_end(self.start, random.randrange(months_left))
        is_new = random.random() < 0.08
        first_day = self.start if is_new else month_end(cutoff, -interval) + DAY
        site = self._site(serial, tariff, kwh, first_day)
        if is_new:
            # They are hardly there in the first weeks.
            site.levels += [(first_day, kwh * 0.35), (cutoff, kwh)] if months_left < 4 else []
        household = self.household(f"2001{serial:04}", site, tariff, first_day, cutoff, interval, int(kwh))
        self._take_over_plan(household)
        return household

    def household(self, number, site, tariff, first_day, cutoff, interval, expected_kwh, name=None):
        first_name, name = name or self.name()
        demands = Demands(1 if tariff == "strom-natur" else 15, tariff == "gas-basis", self.end + 62 * DAY)
        return Household(
            number=number,
            first_name=first_name,
            name=name,
            iban=iban(serial_of(number)),
            site=site,
            tariff=tariff,
            pays=self._habit(PAYING),
            reads=self._habit(READING),
            first_day=first_day,
            cutoff=cutoff,
            interval_months=interval,
            expected_kwh=expected_kwh,
            demands=demands,
        )

    def name(self):
        return self.random.choice(FIRST_NAMES), self.random.choice(NAMES)

    def meter(self, site, since, *, is_new):
        digits = 5 if self.random.random() < 0.3 else 6
        if is_new:
            states = {name: self.random.randrange(30) for name in site.shares}
        elif self.random.random() < 0.1:
            # It rolls over within the second or third year.
            left = site.level / site.kwh_per_unit * self.random.uniform(1.3, 2.8)
            states = {name: 10**digits - int(left * share) for name, share in site.shares.items()}
        else:
            states = {name: self.random.randrange(1000, 40000) for name in site.shares}
        return Meter(f"1ZW{next(self._serials) * 7919 % 10**6:06}X", digits, since, states)

    def _site(self, serial, tariff, kwh, first_day):
        random, since = self.random, first_day - timedelta(days=400)
        low_share = random.uniform(0.7, 0.9)
        site = Site(
            malo_id=malo_id(serial),
            street=random.choice(STREETS),
            house_number=str(serial),
            is_gas=tariff.startswith("gas"),
            swing=0.15 if tariff in ("strom-basis", "strom-natur") else 0.92,
            shares={"HT": 1 - low_share, "NT": low_share} if tariff == "strom-waerme" else {"ET": 1},
            levels=[(since, kwh * random.uniform(0.85, 1.15))],
        )
        site.meters.append(self.meter(site, since, is_new=False))
        return site

    def _take_over_plan(self, household):
        """The old system's Abschlag goes on, and all that was due under it has been paid."""
        demands, (_, _, per_kwh, per_year) = household.demands, TARIFFS[household.tariff]
        amount = Decimal(round((household.expected_kwh * per_kwh + per_year) / (12 - demands.skips_january)))
        months = (month_end(household.first_day, n).replace(day=demands.due_day) for n in range(15))
        days = [day for day in months if not (demands.skips_january and day.month == 1)]
        household.paid_before_takeover = amount * sum(household.first_day <= day < self.start for day in days)
        demands.set_plan([(next(day for day in days if day >= self.start), amount)], amount, self.start)
        household.has_mandate = household.pays in (Pays.BY_DEBIT, Pays.BY_SHAKY_DEBIT)
