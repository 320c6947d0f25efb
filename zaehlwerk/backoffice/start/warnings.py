"""Warnings about master data that will soon be missing."""

from collections.abc import Iterator
from datetime import date

from django.urls import reverse

from zaehlwerk.core import german
from zaehlwerk.core.period import months_from
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.tariffs.catalog import load_rates
from zaehlwerk.tariffs.labelling import required_year
from zaehlwerk.tariffs.models import FuelMix, Tariff
from zaehlwerk.tariffs.rates import RateCode
from zaehlwerk.workflows.campaigns.reminders import recalculations

# Next year's levies are published on 25 October.
RATES_AHEAD_MONTHS = 2


def warnings(today: date) -> Iterator[tuple[str, str]]:
    rates, ahead = load_rates(), months_from(today, RATES_AHEAD_MONTHS)
    if unknown := {code.label: day for code in RateCode if (day := rates.first_unknown(code, ahead))}:
        text = (
            f"Ab dem {german.day(min(unknown.values()))} fehlen gesetzliche Sätze: {', '.join(unknown)}. "
            "Bis sie eingetragen sind, gilt in Prognosen der letzte bekannte Satz; Rechnungen für "
            "diese Tage werden Klärfälle."
        )
        yield text, reverse("backoffice:year_rates")
    if stand_ins := {code.label: day for code in RateCode if (day := rates.first_stand_in(code, ahead))}:
        text = (
            f"Für Tage ab dem {german.day(min(stand_ins.values()))} rechnet die Demo mit Platzhaltern statt "
            f"amtlicher Sätze: {', '.join(stand_ins)}."
        )
        yield text, reverse("backoffice:year_rates")
    for tariff, text in recalculations(rates, today):
        yield text, reverse("admin:tariffs_tariff_change", args=[tariff.pk])
    year = required_year(today)
    sells_power = Tariff.objects.filter(commodity=Commodity.ELECTRICITY).exists()
    if sells_power and not FuelMix.objects.filter(year__gte=year).exists():
        yield f"Die Stromkennzeichnung für {year} fehlt.", reverse("admin:tariffs_fuelmix_changelist")
