from django.apps import AppConfig


class CustomersConfig(AppConfig):
    name = "zaehlwerk.customers"
    verbose_name = "Kunden"
