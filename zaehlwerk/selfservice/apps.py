from django.apps import AppConfig


class SelfServiceConfig(AppConfig):
    name = "zaehlwerk.selfservice"
    verbose_name = "Kundenportal"
