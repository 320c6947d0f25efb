import os

from celery import Celery
from celery.schedules import crontab
from celery.signals import worker_init

from zaehlwerk.core.memory import collect_garbage_less_often

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "zaehlwerk.config.settings")

app = Celery(
    "zaehlwerk",
    include=[
        "zaehlwerk.operations.background.tasks",
        "zaehlwerk.operations.mail_sender",
        "zaehlwerk.operations.nightly.runner",
        "zaehlwerk.operations.parked_jobs",
    ],
)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.beat_schedule = {
    "nightly": {"task": "nightly.keep_going", "schedule": crontab(minute="*/5")},
    "mail": {"task": "mail.send_waiting", "schedule": crontab(), "options": {"expires": 60}},
}
# Threads of a web server would otherwise fall back to Celery's unconfigured default app.
app.set_default()


@worker_init.connect
def tune_worker(**arguments: object) -> None:
    collect_garbage_less_often()
