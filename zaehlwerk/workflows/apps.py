from django.apps import AppConfig
from django.db.models.signals import post_migrate


class WorkflowsConfig(AppConfig):
    name = "zaehlwerk.workflows"
    verbose_name = "Abläufe"

    def ready(self) -> None:
        # Django's permissions are models, which cannot be imported before the apps are ready.
        from zaehlwerk.workflows.roles import install_roles  # noqa: PLC0415

        post_migrate.connect(install_roles, sender=self)
