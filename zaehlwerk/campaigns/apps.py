from django.apps import AppConfig


class CampaignsConfig(AppConfig):
    name = "zaehlwerk.campaigns"
    verbose_name = "Änderungen"
