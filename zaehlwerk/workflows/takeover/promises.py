"""What a contract was promised in the old system: guarantee, term and bonuses."""

from collections.abc import Iterator, Sequence
from datetime import date

from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import BonusClaim, Contract
from zaehlwerk.contracts.notice import LONGEST_CONSUMER_TERM_MONTHS
from zaehlwerk.core import german
from zaehlwerk.core.period import add_months
from zaehlwerk.core.vocabulary import BonusKind
from zaehlwerk.tariffs.models import Bonus
from zaehlwerk.workflows.lifecycle.bonuses import claim_to


def faults(contract: Contract, prices_of: date | None, taken_over_on: date) -> Iterator[tuple[str, str]]:
    """Yields each promise that cannot be right, with the remedy. `prices_of` is the Preisstand as given."""
    for name in ("guarantee_until", "term_until"):
        if (getattr(contract, name) or date.max) < contract.supply_start:
            yield name, f"Das liegt vor dem Lieferbeginn am {german.day(contract.supply_start)}."
    signed_by = max(taken_over_on, contract.signed_on or contract.supply_start)
    latest = add_months(signed_by, LONGEST_CONSUMER_TERM_MONTHS)
    if contract.term_until and contract.term_until > latest and not contract.customer.is_business:
        yield (
            "term_until",
            f"Ein Verbraucher ist höchstens zwei Jahre gebunden, also bis zum {german.day(latest)} "
            "(§ 309 Nr. 9 BGB). Ohne Laufzeit bleibt das Feld leer.",
        )
    if prices_of:
        days = [each.valid_from for each in contract.tariff.versions.all() if not each.is_draft]
        if prices_of not in days:
            known = ", ".join(map(german.day, days)) or "noch keinen"
            yield (
                "guaranteed_prices_of",
                f"An diesem Tag beginnt kein Preisstand des Tarifs. Es gibt: {known}.",
            )
        elif contract.guarantee_until and prices_of > contract.guarantee_until:
            yield "guaranteed_prices_of", "Dieser Preisstand beginnt erst nach dem Ende der Garantie."


def fix_prices(contract: Contract, prices_of: date | None) -> None:
    """Sets the Preisstand that a guarantee holds: the one given, or else that of the term's start."""
    contract.guaranteed_prices_of = (prices_of or contract.term_start) if contract.guaranteed_until else None


def warnings(contract: Contract, prices_of: date | None, taken_over_on: date) -> Iterator[str]:
    """Yields what a clerk should know about the contract's prices. Call `fix_prices` first."""
    days = [each.valid_from for each in contract.tariff.versions.all() if not each.is_draft]
    guarantee = contract.guaranteed_days
    if guarantee is None:
        if prices_of and any(day > prices_of for day in days):
            yield (
                "Ohne Preisgarantie bindet der Preisstand nicht; es gelten die jeweiligen Preise des Tarifs."
            )
    elif days and guarantee.end >= contract.unbilled_from:
        if guarantee.start < days[0]:
            yield "Der Tarif hat keine Preise vom Lieferbeginn; die Garantie hält seine ältesten."
        if guarantee.end >= taken_over_on and any(guarantee.start < day <= guarantee.end for day in days[1:]):
            yield (
                "Nach dem Ende der Garantie gelten die neueren Preise des Tarifs. Das setzt voraus, dass das "
                "Altsystem sie dem Kunden angekündigt hat (§ 41 Abs. 5 EnWG)."
            )


def open_bonuses(contract: Contract, bonuses: Sequence[Bonus], taken_over_on: date) -> list[BonusClaim]:
    """Returns, unsaved, the claims of a contract whose bonuses are said to be open.

    A Sofortbonus whose day has passed is taken to be paid, unless nothing else could be meant.
    """
    claims = [claim_to(bonus, contract, contract.supply_start) for bonus in bonuses]
    ahead = [
        each for each in claims if not BonusKind(each.kind).is_instant or each.earned_on >= taken_over_on
    ]
    return ahead or claims


def pays_installments(contract: Contract, taken_over_on: date) -> bool:
    return contract.interval_months != cycle.MONTHLY and (contract.supply_end or date.max) >= taken_over_on
