from django.apps import AppConfig


class BillingConfig(AppConfig):
    name = "zaehlwerk.billing"
    verbose_name = "Abrechnung"
