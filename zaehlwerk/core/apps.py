from django.apps import AppConfig
from django.db.models import ForeignObject, IntegerField

from zaehlwerk.core.lookups import Among


class CoreConfig(AppConfig):
    name = "zaehlwerk.core"
    verbose_name = "Versorger"

    def ready(self) -> None:
        ForeignObject.register_lookup(Among)
        IntegerField.register_lookup(Among)
