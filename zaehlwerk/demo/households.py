"""Invented customers, and what their meters would show."""

from dataclasses import dataclass
from datetime import date, timedelta
from random import Random
from typing import Any

from stdnum import iban

from zaehlwerk.core.period import DAY, year_before, year_ending
from zaehlwerk.core.validators import malo_check_digit
from zaehlwerk.core.vocabulary import Weighting
from zaehlwerk.metering.weighting import weight, weight_between

DISTRICT = "Auental"
KWH_PER_M3 = 11
_FIRST_NAMES = (
    ("Frau", "Ayşe"), ("Herr", "Jürgen"), ("Frau", "Hanna"), ("Herr", "Minh"), ("Frau", "Ingeborg"),
    ("Herr", "Tobias"), ("Frau", "Zofia"), ("Herr", "René"), ("Frau", "Marlene"), ("Herr", "Samir"),
    ("Frau", "Jördis"),
)  # fmt: skip
_NAMES = (
    "Wiesengrün", "Kupferberg", "Sonnleitner", "Mühlenbach", "Funkenroth", "Lindqvist", "Eichhölzer",
    "Talmeier", "Großkreutz", "Brückenau", "Weißdorn", "Ährenfeld", "Quellmalz",
)  # fmt: skip
_TRADES = ("Bäckerei", "Tischlerei", "Fahrradladen")
_STREETS = (
    "Lindenallee",
    "Am Mühlgraben",
    "Schulstraße",
    "Birkenweg",
    "Gerbergasse",
    "Uferpromenade",
    "Bergblick",
)


@dataclass(frozen=True, slots=True)
class Usage:
    tariff: str
    kwh: int
    cents_per_kwh: int
    weighting: Weighting = Weighting.DEGREE_DAYS
    registers: tuple[str, ...] = ("ET",)


_USAGES = (
    Usage("strom-basis", 2600, 46, Weighting.H25),
    Usage("gas-basis", 14000, 14),
    Usage("strom-natur", 3100, 41, Weighting.H25),
    Usage("gas-online", 18000, 12),
    Usage("strom-basis", 1900, 48, Weighting.H25),
    Usage("strom-waerme", 7200, 30, registers=("HT", "NT")),
)


@dataclass(frozen=True, slots=True)
class Household:
    index: int
    usage: Usage
    expected_kwh: int
    real_kwh: int
    cutoff: date

    @property
    def account(self) -> str:
        return str(2_000_101 + self.index)

    @property
    def meter(self) -> str:
        return f"{'7AUE' if self.is_gas else '1AUE'}{40_100 + self.index:010}"

    @property
    def is_gas(self) -> bool:
        return self.usage.tariff.startswith("gas")

    @property
    def billed_until(self) -> date:
        return year_before(self.cutoff + DAY) - DAY

    @property
    def iban(self) -> str:
        bban = f"12030000{7_000_000 + self.index:010}"
        return f"DE{iban.calc_check_digits(f'DE00{bban}')}{bban}"

    @property
    def has_mandate(self) -> bool:
        return self.index % 3 != 1

    def readings(self, day: date, kind: str = "Ablesung") -> list[dict[str, Any]]:
        weighting = self.usage.weighting
        used = self.real_kwh * weight_between(weighting, self.billed_until, day)
        units = used // weight(weighting, year_ending(self.cutoff)) // (KWH_PER_M3 if self.is_gas else 1)
        state = 4_000 + 731 * (self.index % 97) + units // len(self.usage.registers)
        return [
            {
                "Zählernummer": self.meter,
                "Zählwerk": name,
                "Datum": day,
                "Stand": state + 911 * n,
                "Art": kind,
            }
            for n, name in enumerate(self.usage.registers)
        ]

    def row(self, taken_over: date) -> dict[str, Any]:
        index, usage = self.index, self.usage
        salutation, first_name = _FIRST_NAMES[index % len(_FIRST_NAMES)]
        name = _NAMES[index % len(_NAMES)]
        if index % 14 == 12:
            salutation, first_name, name = "Firma", "", f"{_TRADES[index % len(_TRADES)]} {name} GmbH"
        installment = self.expected_kwh * usage.cents_per_kwh // 1200
        start = (self.billed_until - timedelta(days=400 + 53 * (index % 20))).replace(day=1)
        row = {
            "Vertragskonto": self.account,
            "Kundennummer": 100_501 + index,
            "Anrede": salutation,
            "Vorname": first_name,
            "Name": name,
            "E-Mail": f"kunde{index + 1}@post.example",
            "Versand": "E-Mail" if usage.tariff == "gas-online" else "Post",
            "Tarif": usage.tariff,
            "Lieferbeginn": start,
            "Abgerechnet bis": self.billed_until,
            "Nächste Abrechnung": self.cutoff,
            "Jahresverbrauch": self.expected_kwh,
            "Vorjahresverbrauch": self.expected_kwh,
            "Abschlag": installment,
            "Gezahlte Abschläge": installment * ((taken_over - self.billed_until).days // 30),
            "Zählernummer": self.meter,
            "Zählwerke": "+".join(usage.registers),
            "Messart": "modern" if index % 4 == 0 and not self.is_gas else "konventionell",
            **dict(zip(("Straße", "Hausnummer", "PLZ", "Ort", "MaLo-ID"), home(index).values(), strict=True)),
        }
        if self.is_gas:
            row |= {"Zustandszahl": "0,9563", "Brennwertbezirk": DISTRICT}
        if self.has_mandate:
            row |= {"IBAN": self.iban, "Mandatsreferenz": f"M-{self.account}", "Mandatsdatum": start}
            row["Letzter Einzug"] = taken_over - timedelta(days=20)
        return row


def home(index: int) -> dict[str, str]:
    digits = f"5{120_000_000 + index * 37}"
    return {
        "street": _STREETS[index % len(_STREETS)],
        "house_number": str(1 + index * 5 % 89),
        "postcode": "09990",
        "city": "Auental",
        "malo_id": digits + malo_check_digit(digits),
    }


def households(count: int, today: date, days: int) -> list[Household]:
    """Invents households.

    Their Stichtage are spread over a year that begins with the history's first week.
    """
    dice, made = Random(1), []
    for index in range(count):
        usage = _USAGES[index % len(_USAGES)]
        expected = usage.kwh * dice.randint(75, 130) // 1000 * 10
        cutoff = today + timedelta(days=(index * 137 + days - 20) % 355 + 5 - days)
        made.append(Household(index, usage, expected, expected * dice.randint(86, 116) // 100, cutoff))
    return made
