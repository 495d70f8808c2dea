import os

from celery import Celery
from django.apps import apps
from kombu import Queue

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

URGENT, BULK = "urgent", "bulk"

app = Celery("portal")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.update(
    # A worker that is started without --queues serves both.
    task_queues=[Queue(name, routing_key=name) for name in (URGENT, BULK)],
    task_default_queue=BULK,
    task_routes={"portal.operations.tasks.sweep": {"queue": URGENT}},
    worker_max_memory_per_child=240_000,  # KiB, looked at after each task
    worker_prefetch_multiplier=1,
    task_ignore_result=True,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
)
# `portal.journeys.tasks` is only an old name, whose import would warn.
app.autodiscover_tasks(
    lambda: [each.name for each in apps.get_app_configs() if each.name != "portal.journeys"]
)
app.set_default()
