from datetime import date

from django.conf import settings
from django.utils import timezone

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal


def refuse_future_in_production(day: date) -> None:
    """Refuses a business date after today in production.

    Work dated ahead posts Abschläge and sends letters that nothing can take back.
    """
    today = timezone.localdate()
    if settings.PRODUCTION and day > today:
        raise Refusal(
            f"Der {german.day(day)} liegt in der Zukunft. Im Betrieb ist der Geschäftstag spätestens heute, "
            f"der {german.day(today)}. Es wurde nichts geändert."
        )
