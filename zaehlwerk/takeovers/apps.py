from django.apps import AppConfig


class TakeoversConfig(AppConfig):
    name = "zaehlwerk.takeovers"
    verbose_name = "Übernahme"
