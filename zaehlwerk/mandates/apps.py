from django.apps import AppConfig


class MandatesConfig(AppConfig):
    name = "zaehlwerk.mandates"
    verbose_name = "Mandate"
