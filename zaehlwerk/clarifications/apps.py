from django.apps import AppConfig


class ClarificationsConfig(AppConfig):
    name = "zaehlwerk.clarifications"
    verbose_name = "Klärung"
