"""Settings, routes and the Celery app."""

from zaehlwerk.config.celery import app as celery_app

__all__ = ["celery_app"]
