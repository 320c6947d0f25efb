from django.apps import AppConfig


class MeteringConfig(AppConfig):
    name = "zaehlwerk.metering"
    verbose_name = "Messung"
