"""Which rules governed a cut on which day."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from zaehlwerk.core.vocabulary import Commodity, Supply

LARGE_DEBT = Decimal(300)


@dataclass(frozen=True, slots=True)
class Regime:
    """The legal rules for a cut during one span of time.

    Where a figure is None, the law is silent and the supplier's terms decide.
    """

    name: str
    basis: str
    """For the Androhung; the other paragraphs default to it."""
    threat_weeks: int | None = 4
    minimum: Decimal | None = Decimal(100)
    installments: int | None = 2
    notice_workdays: int | None = 8
    offers_agreement: bool = False
    longer_for_large_debts: bool = True
    pauses_rates: bool = False
    involves_welfare: bool = False
    threshold_basis: str = ""
    notice_basis: str = ""
    agreement_basis: str = ""

    def months_for(self, debt: Decimal) -> range:
        return range(12, 25) if debt > LARGE_DEBT and self.longer_for_large_debts else range(6, 19)


_A = Regime(
    "A", "§ 19 Abs. 2 GVV a. F.", installments=0, notice_workdays=3, notice_basis="§ 19 Abs. 3 GVV a. F."
)
_C = Regime(
    "C", "§ 19 Abs. 2 GVV a. F.", offers_agreement=True, notice_basis="§ 19 Abs. 4 GVV a. F.",
    agreement_basis="§ 19 Abs. 5 GVV a. F.",
)  # fmt: skip
_B = replace(_C, name="B", longer_for_large_debts=False)
_41F = Regime("D", "§ 41f Abs. 1 EnWG", threshold_basis="§ 41f Abs. 3 EnWG", notice_basis="§ 41f Abs. 5 EnWG")
_41G = replace(_41F, offers_agreement=True, involves_welfare=True, agreement_basis="§ 41g Abs. 1 EnWG")
_118B = Regime("118b", "§ 118b EnWG a. F.", offers_agreement=True, pauses_rates=True)
_TERMS = Regime("Vertrag", "Vertragsbedingungen", None, None, None, None)
_41B = replace(_TERMS, name="41b", basis="§ 41b Abs. 2 EnWG a. F.", threat_weeks=4)

# From each day on: Grundversorgung, and a household's Sondervertrag.
TABLE = (
    (date.min, _A, _TERMS),
    (date(2021, 7, 27), _A, _41B),
    (date(2021, 12, 1), _B, _41B),
    (date(2022, 12, 24), replace(_C, pauses_rates=True), _118B),
    (date(2024, 5, 1), _C, _41B),
    (date(2024, 6, 20), replace(_C, pauses_rates=True), _41B),
    (date(2025, 5, 1), _C, _41B),
    (date(2025, 12, 23), _41G, _41F),
)


def regime_on(day: date, supply: Supply, commodity: Commodity, *, household: bool) -> Regime:
    _, basic, special = next(row for row in reversed(TABLE) if row[0] <= day)
    # § 3 GVV applied § 19 to the Ersatzversorgung; § 41g EnWG does not reach it.
    under_gvv = supply is Supply.BASIC or (supply is Supply.SUBSTITUTE and basic is not _41G)
    if under_gvv and (household or basic is not _41G):
        return replace(basic, minimum=Decimal(0)) if basic is _A and commodity is Commodity.GAS else basic
    return special if household else _TERMS
