from django.apps import AppConfig, apps
from django.core.checks import register
from django.db.models.signals import post_migrate


class BackofficeConfig(AppConfig):
    name = "zaehlwerk.backoffice"

    def ready(self) -> None:
        # Django's permissions are models, which cannot be imported before the apps are ready.
        from zaehlwerk.backoffice.checks import check_readiness  # noqa: PLC0415
        from zaehlwerk.backoffice.roles import install_roles  # noqa: PLC0415

        register(check_readiness, "zaehlwerk", deploy=True)

        # Only an app with models sends this signal.
        post_migrate.connect(install_roles, sender=apps.get_app_config("workflows"))
