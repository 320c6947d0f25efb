from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction

from zaehlwerk.core import german
from zaehlwerk.metering.models import EQUIPMENT_FIELDS, Meter, Reading, Register


@transaction.atomic
def exchange_meter(old: Meter, new_number: str, day: date) -> Meter:
    """Puts a meter in another's place at the end of a day. A new one takes over the old one's properties."""
    new = Meter.objects.filter(number=new_number).first()
    if new == old:
        raise ValidationError("Ein Zähler kann sich nicht selbst ersetzen.")
    if new and new.supply_point_id != old.supply_point_id:
        raise ValidationError(f"Zähler {new} hängt an einer anderen Verbrauchsstelle.")
    if new and new.installed_on == old.removed_on == day:
        return new
    # A takeover knows that two meters follow each other, but not on which day.
    provisional = new and new.installed_on == old.removed_on and not _has_removal_reading(old)
    if old.removed_on not in (None, day) and not provisional:
        raise ValidationError(f"Zähler {old} wurde schon am {german.day(old.removed_on)} ausgebaut.")
    if later := Reading.objects.filter(register__meter=old, date__gt=day).order_by("date").first():
        raise ValidationError(f"Zähler {old} hat noch einen Stand vom {german.day(later.date)}.")

    is_new = new is None
    if new is None:
        inherited = ("supply_point_id", "position", "kind", "digits", "factor", *EQUIPMENT_FIELDS.values())
        new = Meter(number=new_number, **{name: getattr(old, name) for name in inherited})
    # The meter whose time shrinks goes first, so that the two never overlap.
    old_first = old.removed_on is None or day <= old.removed_on
    old.removed_on = new.installed_on = day
    for meter in (old, new) if old_first else (new, old):
        meter.validate_constraints()
        meter.save()
    if is_new:
        for register in old.registers.all():
            Register.objects.create(meter=new, name=register.name)
    return new


def _has_removal_reading(meter: Meter) -> bool:
    return Reading.objects.filter(register__meter=meter, kind="removal").exists()
