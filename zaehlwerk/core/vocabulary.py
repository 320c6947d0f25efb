"""The trade's closed sets of terms, free of Django so that the pure cores can share them."""

from enum import StrEnum
from typing import Self


class Term(StrEnum):
    """A stored code with the German word that clerks and customers see."""

    label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        member = str.__new__(cls, value)
        member._value_ = value
        member.label = label or value
        return member

    @classmethod
    def choices(cls) -> list[tuple[str, str]]:
        return [(member.value, member.label) for member in cls]


class Commodity(Term):
    ELECTRICITY = "electricity", "Strom"
    GAS = "gas", "Gas"


class Supply(Term):
    BASIC = "basic", "Grundversorgung"
    SPECIAL = "special", "Sondervertrag"
    SUBSTITUTE = "substitute", "Ersatzversorgung"


class Weighting(Term):
    LINEAR = "linear", "gleichmäßig nach Tagen"
    H25 = "h25", "BDEW-Haushaltsprofil H25"
    G25 = "g25", "BDEW-Gewerbeprofil G25"
    DEGREE_DAYS = "degree-days", "Gradtagzahlen"


class RegisterName(Term):
    SINGLE = "ET"
    HIGH = "HT"
    LOW = "NT"


class MeterKind(Term):
    CONVENTIONAL = "konventionell", "konventioneller Zähler"
    MODERN = "modern", "moderne Messeinrichtung"
    SMART = "iMSys", "intelligentes Messsystem"


class Equipment(Term):
    TRANSFORMER = "Wandler"
    SWITCH = "Schaltgerät"
    CONTROLLABLE = "Steuerbar"


class ReadingKind(Term):
    """The occasion of a reading, in order of trust where several hold for the same moment."""

    REMOVAL = "removal", "Ausbau"
    INSTALLATION = "installation", "Einbau"
    MOVE_OUT = "move_out", "Auszug"
    OPERATOR = "operator", "Ablesung"
    CUSTOMER = "customer", "Kunde"
    MOVE_IN = "move_in", "Einzug"
    SUBSTITUTE = "substitute", "Ersatzwert"


class PriceUnit(Term):
    PER_KWH = "ct/kWh"
    PER_YEAR = "EUR/a", "€/Jahr"
    PER_KW_YEAR = "EUR/kW/a", "€/kW/Jahr"


class DayBasis(Term):
    ACTUAL = "actual", "tatsächliche Tage (365 oder 366)"
    FIXED = "365", "immer 365 Tage"


class LevyMode(Term):
    INCLUDED = "included", "im Preis enthalten"
    ON_TOP = "on_top", "zusätzlich berechnet"


class VatMethod(Term):
    SLICES = "slices", "Zeitscheiben: jeder Abschnitt zu seinem Satz"
    CLOSING_DATE = "closing-date", "Stichtag: Satz des letzten Tages (nur Sonderverträge)"


class BillKind(Term):
    ANNUAL = "annual", "Jahresrechnung"
    INTERIM = "interim", "Zwischenrechnung"
    FINAL = "final", "Schlussrechnung"
    CANCELLATION = "cancellation", "Storno"


class BonusKind(Term):
    INSTANT = "instant", "Sofortbonus: wird ausgezahlt"
    VOUCHER = "voucher", "Gutschein"
    NEW_CUSTOMER = "new-customer", "Auf der ersten Jahresrechnung"
    LOYALTY = "loyalty", "Auf der nächsten Rechnung nach der Frist"

    @property
    def is_instant(self) -> bool:
        return self in (BonusKind.INSTANT, BonusKind.VOUCHER)


class Land(Term):
    BW = "BW", "Baden-Württemberg"
    BY = "BY", "Bayern"
    BE = "BE", "Berlin"
    BB = "BB", "Brandenburg"
    HB = "HB", "Bremen"
    HH = "HH", "Hamburg"
    HE = "HE", "Hessen"
    MV = "MV", "Mecklenburg-Vorpommern"
    NI = "NI", "Niedersachsen"
    NW = "NW", "Nordrhein-Westfalen"
    RP = "RP", "Rheinland-Pfalz"
    SL = "SL", "Saarland"
    SN = "SN", "Sachsen"
    ST = "ST", "Sachsen-Anhalt"
    SH = "SH", "Schleswig-Holstein"
    TH = "TH", "Thüringen"


class Reason(Term):
    """Why a contract is a Klärfall."""

    MISSING_READING = "missing_reading", "Zählerstand fehlt"
    LOWER_READING = "lower_reading", "Zählerstand läuft rückwärts"
    MISSING_METER = "missing_meter", "Zähler fehlt"
    UNKNOWN_METER = "unknown_meter", "Gemeldeter Zähler unbekannt"
    CONFLICTING_VALUE = "conflicting_value", "Gemeldeter Wert widerspricht"
    IMPLAUSIBLE_VALUE = "implausible_value", "Gemeldeter Wert passt nicht"
    MISSING_GAS_FACTOR = "missing_gas_factor", "Brennwert oder Zustandszahl fehlt"
    MISSING_PRICE = "missing_price", "Preis fehlt"
    MISSING_RATE = "missing_rate", "Gesetzlicher Satz fehlt"
    REVIEW = "review", "Rechnung ausgesteuert"
    MISSING_DISCLOSURE = "missing_disclosure", "Pflichtangabe fehlt"
    OLD_ACCOUNT = "old_account", "Guthaben auf einem Altvertrag"
    DISPATCH_FAILED = "dispatch_failed", "Versand fehlgeschlagen"
    INTERNAL_ERROR = "internal_error", "Technischer Fehler"


# The Zählerplatz of a Verbrauchsstelle's first meter, whose kind decides the Messpreis.
MAIN_POSITION = 1
