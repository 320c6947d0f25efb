from django.apps import AppConfig


class ApiConfig(AppConfig):
    name = "zaehlwerk.api"
    verbose_name = "Schnittstelle"
