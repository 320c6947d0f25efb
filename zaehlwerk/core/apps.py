from django.apps import AppConfig


class CoreConfig(AppConfig):
    name = "zaehlwerk.core"
    verbose_name = "Versorger"
