from django.apps import AppConfig


class PaymentsConfig(AppConfig):
    name = "zaehlwerk.payments"
    verbose_name = "Zahlungsverkehr"
