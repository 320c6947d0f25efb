from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models import ForeignObject, IntegerField

from zaehlwerk.core.lookups import Among
from zaehlwerk.core.query_planner import prefer_indexes


class CoreConfig(AppConfig):
    name = "zaehlwerk.core"
    verbose_name = "Versorger"

    def ready(self) -> None:
        ForeignObject.register_lookup(Among)
        IntegerField.register_lookup(Among)
        connection_created.connect(prefer_indexes)
