"""Adds to binding prices what they contain. That changes no amount, so it needs no notice."""

from collections.abc import Sequence

from django.db import transaction

from zaehlwerk.core.errors import Refusal
from zaehlwerk.tariffs.catalog import price_rule
from zaehlwerk.tariffs.models import Price, TariffVersion


def only_adds_components(stored: Sequence[Price], given: Sequence[Price]) -> bool:
    """Tells whether the given prices are the stored ones, and further ones that are only itemised."""
    known, wanted = [price_rule(each) for each in stored], [price_rule(each) for each in given]
    charged = [[rule for rule in rules if not rule.included] for rules in (known, wanted)]
    return charged[0] == charged[1] and all(rule in wanted for rule in known)


@transaction.atomic
def set_component(version: TariffVersion, component: Price) -> None:
    """Stores a component, in place of the one of the same name and unit that has no conditions."""
    unconditional = {"register": "", "meter": "", "equipment": "", "from_kwh": None, "to_kwh": None}
    same = version.prices.filter(name=component.name, unit=component.unit, **unconditional)
    if same.filter(included=False).exists():
        raise Refusal(f"„{component.name}“ wird berechnet und ändert sich nur mit einem neuen Preisstand.")
    price = same.first() or component
    price.version, price.net, price.included = version, component.net, True
    price.full_clean()
    price.save()
