"""From a draft to a campaign."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from django.db import transaction
from django.db.models import Exists, F, Q, QuerySet

from zaehlwerk.campaigns.models import Campaign, Subject
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import DAY, Period, add_months
from zaehlwerk.core.vocabulary import Commodity, LevyMode, PriceUnit, Supply
from zaehlwerk.core.workdays import add_workdays
from zaehlwerk.tariffs.catalog import load_rates, price_rule
from zaehlwerk.tariffs.models import StatutoryRate, Tariff, TariffVersion, Terms
from zaehlwerk.tariffs.rates import LEVIES, RateTable

TOLERANCE = Decimal("0.005")
# Rising levies are announced this much before the tariff's own period of notice, if they are known by then.
HEAD_START = timedelta(weeks=2)


def earliest_day(campaign: Campaign, today: date) -> date:
    supplier = Supplier.current()
    return campaign.rule.earliest(
        today, add_workdays(today, supplier.postal_days, supplier.state), household=True
    )


def _check_day(campaign: Campaign, today: date) -> None:
    day = campaign.valid_from
    earliest = max(earliest_day(campaign, today), campaign.rule.allowed_from(day))
    if day < earliest and (campaign.needs_notice or campaign.tariff.supply == Supply.SUBSTITUTE):
        raise Refusal(
            f"Zum {german.day(day)} geht das nicht. Der nächste zulässige Tag ist der {german.day(earliest)}."
        )
    if later := campaign.tariff.campaigns.filter(subject=campaign.subject, valid_from__gte=day).first():
        raise Refusal(f"Es ist schon eine Änderung zum {german.day(later.valid_from)} veröffentlicht.")


@transaction.atomic
def publish_prices(
    version_id: int,
    cause: str,
    today: date,
    *,
    passes_on_levies: bool = False,
    moves_installments: bool = False,
) -> Campaign:
    version = TariffVersion.objects.select_for_update().get(pk=version_id)
    tariff, previous = version.tariff, version.tariff.versions.filter(is_draft=False).last()
    if not version.is_draft:
        raise Refusal("Diese Preise sind schon veröffentlicht.")
    if previous and previous.valid_from >= version.valid_from:
        raise Refusal(f"Die neuen Preise müssen nach denen vom {german.day(previous.valid_from)} beginnen.")
    is_cut = passes_on_levies and _levies_passed_on(previous, version) < 0
    campaign = Campaign(
        tariff=tariff,
        subject=Subject.PRICES,
        valid_from=version.valid_from,
        version=version,
        cause=cause,
        published_on=today,
        passes_on_levies=passes_on_levies,
        # §§ 38(3) and 41(6) EnWG
        needs_notice=not (is_cut or tariff.supply == Supply.SUBSTITUTE),
        moves_installments=moves_installments,
    )
    _check_day(campaign, today)
    campaign.save()
    version.is_draft = False
    version.save()
    return campaign


def _levies_passed_on(previous: TariffVersion | None, version: TariffVersion) -> Decimal:
    """Returns by how much the energy prices change, if that is just what taxes and levies do."""
    old, new = (
        [rule for rule in map(price_rule, each.prices.all()) if not rule.included] if each else []
        for each in (previous, version)
    )
    steps = {b.net - a.net for a, b in zip(old, new, strict=False) if a.unit is PriceUnit.PER_KWH}
    step = steps.pop() if len(steps) == 1 else Decimal(0)
    shifted = [replace(rule, net=rule.net + step) if rule.unit is PriceUnit.PER_KWH else rule for rule in old]
    rates, commodity = load_rates(), Commodity(version.tariff.commodity)
    days = version.valid_from - DAY, *([previous.valid_from] if previous else [])
    changes = [rates.balance(commodity, version.valid_from) - rates.balance(commodity, day) for day in days]
    if not step or shifted != new or all(abs(step - change) > TOLERANCE for change in changes):
        raise Refusal(
            "Das ist keine unveränderte Weitergabe: "
            f"Steuern und Umlagen ändern sich um {german.number(changes[-1])} ct/kWh. "
            "Nur um so viel dürfen sich dann alle Arbeitspreise ändern, und sonst kein Preis."
        )
    return step


@transaction.atomic
def publish_terms(tariff: Tariff, terms: Terms, valid_from: date, cause: str, today: date) -> Campaign:
    if terms == tariff.terms:
        raise Refusal("Diese Bedingungen gelten schon. Bitte die neuen unter einem eigenen Kürzel anlegen.")
    if ahead := tariff.campaigns.filter(subject=Subject.TERMS, valid_from__gt=today).first():
        raise Refusal(f"Bitte die Änderung zum {german.day(ahead.valid_from)} abwarten.")
    campaign = Campaign(
        tariff=tariff,
        subject=Subject.TERMS,
        valid_from=valid_from,
        old_terms=tariff.terms,
        terms=terms,
        cause=cause,
        published_on=today,
    )
    _check_day(campaign, today)
    campaign.save()
    return campaign


def tariffs_with_dated_changes(today: date) -> QuerySet[Tariff]:
    switching = Q(campaigns__valid_from__lte=today, campaigns__old_terms=F("terms"))
    rates_ahead = StatutoryRate.objects.filter(valid_from__range=(today + DAY, add_months(today, 14)))
    return Tariff.objects.filter(
        switching | Q(Exists(rates_ahead), levies=LevyMode.ON_TOP, announce_levies=True)
    )


@transaction.atomic
def apply_dated_changes(tariff_ids: Collection[int], today: date) -> Outcome:
    for tariff in Tariff.objects.filter(pk__in=tariff_ids).select_for_update():
        _switch_terms(tariff, today)
        if tariff.in_use:
            _announce_levies(tariff, today)
    return Outcome()


def _switch_terms(tariff: Tariff, today: date) -> None:
    """Gives the tariff its new terms. Running contracts keep the old until the change binds them."""
    campaign = tariff.campaigns.filter(subject=Subject.TERMS, valid_from__lte=today).first()
    if campaign and campaign.terms and campaign.old_terms_id == tariff.terms_id:
        Contract.objects.filter(tariff=tariff, terms=None).update(terms=tariff.terms)
        tariff.terms = campaign.terms
        tariff.save()


def _announce_levies(tariff: Tariff, today: date) -> None:
    rates, ahead = load_rates(), Period(today, today + levy_lead_time(tariff))
    for day in rates.changes(LEVIES[Commodity(tariff.commodity)], ahead):
        publish_levy_rise(tariff, rates, day, today)


def levy_lead_time(tariff: Tariff) -> timedelta:
    return timedelta(weeks=tariff.change_weeks) + HEAD_START


def publish_levy_rise(tariff: Tariff, rates: RateTable, day: date, today: date) -> Campaign | None:
    """Returns the campaign that tells of levies rising on a coming day, or None if no letters are due."""
    commodity = Commodity(tariff.commodity)
    if tariff.levies != LevyMode.ON_TOP or not tariff.announce_levies or day <= today:
        return None
    if any(rates.first_unknown(code, Period(day, day)) for code in LEVIES[commodity]):
        return None
    if rates.balance(commodity, day) <= rates.balance(commodity, day - DAY):
        return None
    details = {
        "cause": "Der Staat und die Netzbetreiber haben neue Sätze festgesetzt.",
        "published_on": today,
    }
    return tariff.campaigns.get_or_create(subject=Subject.LEVIES, valid_from=day, defaults=details)[0]
