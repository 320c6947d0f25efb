import os

from celery import Celery
from celery.schedules import crontab

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "zaehlwerk.config.settings")

app = Celery(
    "zaehlwerk",
    include=[f"zaehlwerk.workflows.{name}" for name in ("nightly.runner", "release", "reports.making")],
)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.beat_schedule = {
    # 02:00 to 03:00 is missing or doubled when the clocks change.
    "nightly": {"task": "nightly.start", "schedule": crontab(hour=1, minute=0)},
    "resume": {"task": "nightly.resume", "schedule": crontab(minute="*/5")},
}
# Threads of a web server would otherwise fall back to Celery's unconfigured default app.
app.set_default()
