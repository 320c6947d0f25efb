from datetime import date

from django.db import transaction

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.tariffs.models import Tariff, TariffVersion


def starts_as_draft(tariff: Tariff) -> bool:
    """Tells whether new prices need publishing.

    A tariff's first prices change nothing, so nobody has to be told of them.
    """
    return tariff.in_use and tariff.versions.filter(is_draft=False).exists()


@transaction.atomic
def copy_latest(tariff: Tariff, valid_from: date) -> TariffVersion:
    latest = tariff.versions.last()
    if latest is None:
        raise Refusal("Der Tarif hat noch keine Preise, die sich kopieren ließen.")
    if valid_from <= latest.valid_from:
        raise Refusal(
            f"Der letzte Preisstand gilt ab dem {german.day(latest.valid_from)}. "
            "Der neue muss später beginnen."
        )
    version = TariffVersion.objects.create(
        tariff=tariff,
        valid_from=valid_from,
        is_draft=starts_as_draft(tariff),
        storage_levy_passed_on=latest.storage_levy_passed_on,
    )
    for price in latest.prices.all():
        price.pk, price.version = None, version
        price.save()
    return version
