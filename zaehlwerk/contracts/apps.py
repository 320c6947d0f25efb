from django.apps import AppConfig


class ContractsConfig(AppConfig):
    name = "zaehlwerk.contracts"
    verbose_name = "Verträge"
