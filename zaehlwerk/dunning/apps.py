from django.apps import AppConfig


class DunningConfig(AppConfig):
    name = "zaehlwerk.dunning"
    verbose_name = "Mahnwesen"
