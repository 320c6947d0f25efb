import tomllib
from decimal import Decimal
from importlib.resources import files
from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class TariffsConfig(AppConfig):
    name = "zaehlwerk.tariffs"
    verbose_name = "Tarife"

    def ready(self) -> None:
        post_migrate.connect(add_shipped_rates, sender=self)


def add_shipped_rates(apps: Any, using: str, **_: Any) -> None:
    """Adds each shipped rate once. What a clerk has entered, changed or deleted stays that way."""
    try:
        rates = apps.get_model("tariffs", "StatutoryRate")
    except LookupError:
        return
    touched = apps.get_model("tariffs", "HistoricalStatutoryRate").objects.using(using)
    known = set(touched.values_list("code", "valid_from"))
    text = files("zaehlwerk.tariffs").joinpath("statutory_rates.toml").read_text(encoding="utf-8")
    shipped = [
        rates(
            code=code,
            valid_from=row["from"],
            valid_to=row.get("to"),
            value=row["value"],
            source=table["source"],
        )
        for code, table in tomllib.loads(text, parse_float=Decimal).items()
        for row in table["rates"]
        if (code, row["from"]) not in known
    ]
    rates.objects.using(using).bulk_create(shipped, ignore_conflicts=True)
