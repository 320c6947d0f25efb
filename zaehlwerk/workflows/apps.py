from django.apps import AppConfig


class WorkflowsConfig(AppConfig):
    name = "zaehlwerk.workflows"
    verbose_name = "Abläufe"
