"""What next year's rates would mean for each tariff, found by storing them and rolling that back."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction

from zaehlwerk.billing.loader import Loader
from zaehlwerk.campaigns.models import Binding
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY, Period
from zaehlwerk.core.vocabulary import Commodity, LevyMode, Supply
from zaehlwerk.documents.models import Document
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.rates import LEVIES, RateTable
from zaehlwerk.tariffs.yearly_rates import YearlyRate, enter_rates
from zaehlwerk.workflows.campaigns import publishing
from zaehlwerk.workflows.campaigns.notices import NoticeWriter


@dataclass(frozen=True, slots=True)
class LevyEffect:
    tariff: Tariff
    before: Decimal
    after: Decimal
    """All taxes and levies on a kWh, in ct."""
    letters: int
    explanation: str


@contextmanager
def _trying(values: Mapping[YearlyRate, Decimal]) -> Iterator[RateTable]:
    with transaction.atomic():
        enter_rates(values)
        yield load_rates()
        transaction.set_rollback(True)


def effects(values: Mapping[YearlyRate, Decimal], day: date, today: date) -> list[LevyEffect]:
    """Says for each tariff in use how its levies change on that day, and who gets a letter."""
    with _trying(values) as rates:
        return [_effect(tariff, rates, day, today) for tariff in Tariff.objects.all() if tariff.in_use]


def _effect(tariff: Tariff, rates: RateTable, day: date, today: date) -> LevyEffect:
    commodity = Commodity(tariff.commodity)
    before, after = rates.balance(commodity, day - DAY), rates.balance(commodity, day)
    campaign = publishing.publish_levy_rise(tariff, rates, day, today)
    if campaign is None:
        return LevyEffect(tariff, before, after, 0, _why_no_letters(tariff, rates, day, today))
    first_night = max(today, day - publishing.levy_lead_time(tariff))
    explanation = f"Der Nachtlauf schreibt die Briefe ab dem {german.day(first_night)}."
    if day < today + timedelta(weeks=tariff.change_weeks):
        explanation += f" Das ist später als die {tariff.change_weeks} Wochen Vorlauf des Tarifs."
    if campaign.bindings.exists():
        explanation += " Wer zu diesem Tag schon einen Brief hat, bekommt keinen zweiten."
    return LevyEffect(tariff, before, after, campaign.not_yet_told().count(), explanation)


def _why_no_letters(tariff: Tariff, rates: RateTable, day: date, today: date) -> str:
    commodity = Commodity(tariff.commodity)
    change = rates.balance(commodity, day) - rates.balance(commodity, day - DAY)
    if missing := [code.label for code in LEVIES[commodity] if rates.first_unknown(code, Period(day, day))]:
        return f"Es fehlt noch: {', '.join(missing)}."
    if tariff.levies == LevyMode.INCLUDED:
        if change < 0 and tariff.supply == Supply.BASIC:
            return "Im Preis enthalten. Weil sie sinken, sind die Preise neu zu ermitteln (§ 5a GVV)."
        return "Im Preis enthalten. Er ändert sich erst mit einem neuen Preisstand."
    if change <= 0:
        return "Sie steigen nicht und werden ohne Ankündigung weitergegeben."
    if day <= today:
        return "Die Sätze gelten schon und werden ohne Ankündigung berechnet."
    return "Der Tarif gibt sie ohne Ankündigung weiter."


def sample_letter(values: Mapping[YearlyRate, Decimal], tariff: Tariff, day: date, today: date) -> Document:
    """Returns the unsaved letter that the tariff's first contract would get."""
    with _trying(values) as rates:
        campaign = publishing.publish_levy_rise(tariff, rates, day, today)
        contract = campaign.not_yet_told().with_parties().order_by("pk").first() if campaign else None
        if campaign is None or contract is None:
            raise Refusal(f"Mit diesen Sätzen bekommt im Tarif „{tariff}“ niemand einen Brief.")
        writer = NoticeWriter(campaign, [contract], Loader([contract], Supplier.current(), today))
        letter = writer.write(Binding(campaign=campaign, contract=contract, starts_on=day), None)
    letter.title = f"Muster: {letter.title}"
    return letter
