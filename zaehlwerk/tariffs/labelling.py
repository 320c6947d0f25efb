"""The Stromkennzeichnung that a bill of a given day carries (§ 42 EnWG)."""

from datetime import date
from typing import Any

from django.db.models import Max

from zaehlwerk.tariffs.models import FuelMix
from zaehlwerk.tariffs.models.disclosures import MixScope

JULY = 7


def required_year(today: date) -> int:
    return today.year - (1 if today.month >= JULY else 2)


class Labelling:
    def __init__(self, today: date) -> None:
        ours = FuelMix.objects.filter(scope=MixScope.SUPPLIER)
        due = ours.filter(year__lte=required_year(today)).aggregate(year=Max("year"))["year"]
        # Last year's figures may be printed before 1 July, which helps where there are no older ones.
        self.year: int = due or today.year - 1
        self._mixes = list(
            FuelMix.objects.filter(year=self.year).select_related("tariff").prefetch_related("origins")
        )

    def for_tariff(self, tariff_id: int) -> dict[str, Any] | None:
        own = any(mix.tariff_id == tariff_id for mix in self._mixes)
        shown = [
            mix
            for scope in MixScope
            for mix in self._mixes
            if mix.scope == scope
            and mix.tariff_id in (None, tariff_id)
            and not (own and scope is MixScope.RESIDUAL)
        ]
        if not shown:
            return None
        sources = [
            name for name in FuelMix.SOURCES if name != "tenant_power" or any(m.tenant_power for m in shown)
        ]
        return {
            "year": self.year,
            "mixes": [
                {
                    "name": mix.tariff.name if mix.tariff else MixScope(mix.scope).label,
                    "shares": [{"source": name, "percent": getattr(mix, name)} for name in sources],
                    "co2_g": mix.co2_g,
                    "waste_g": mix.waste_g,
                }
                for mix in shown
            ],
            "sources": [
                {
                    "source": name,
                    "label": str(FuelMix._meta.get_field(name).verbose_name),  # type: ignore[union-attr]
                    "percents": [getattr(mix, name) for mix in shown],
                }
                for name in sources
            ],
            "origins": [
                {"country": origin.country, "percent": origin.percent}
                for mix in shown
                if mix.scope == MixScope.SUPPLIER
                for origin in mix.origins.all()
            ],
        }
