from typing import Any

from django.db.models import F

from zaehlwerk.core.models import NumberRange


def draw_numbers(letter: str, year: int, count: int) -> list[str]:
    """Draws the next numbers of a yearly range, such as R2026-000001.

    Call it in the transaction that stores them: the range stays locked until that ends, and a rollback gives
    the numbers back, so there are no gaps.
    """
    prefix = f"{letter}{year}"
    NumberRange.objects.bulk_create([NumberRange(prefix=prefix)], ignore_conflicts=True)
    numbers = NumberRange.objects.filter(prefix=prefix)
    last = numbers.select_for_update().get().last
    numbers.update(last=F("last") + count)
    return [format_number(prefix, last + n) for n in range(1, count + 1)]


def unused_number(model: Any, letter: str, year: int) -> str:
    """Draws a number for a customer or contract, skipping those that came from other systems."""
    while True:
        [number] = draw_numbers(letter, year, 1)
        if not model.objects.filter(number=number).exists():
            return number


def format_number(prefix: str, serial: int) -> str:
    return f"{prefix}-{serial:06}"
