from django.apps import AppConfig


class LedgerConfig(AppConfig):
    name = "zaehlwerk.ledger"
    verbose_name = "Vertragskonten"
