"""Invented statutory rates, for tests that bill days after the shipped rates end."""

from datetime import date
from decimal import Decimal

from zaehlwerk.tariffs.models import StatutoryRate

LIKE_2026 = {
    "kwkg": "0.446",
    "grid_surcharge": "1.559",
    "offshore": "0.941",
    "co2_price": "60",
    "base_rate": "1.52",
}


def carry_rates_into(*years):
    """Enters the rates of 2026 again for these years, so that no amount changes."""
    for year in years:
        for code, value in LIKE_2026.items():
            StatutoryRate.objects.create(
                code=code,
                valid_from=date(year, 1, 1),
                valid_to=date(year, 12, 31),
                value=Decimal(value),
                source="Für den Test erfunden",
            )
