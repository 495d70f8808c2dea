"""Hands work to Celery, or does it here when there is no broker.

A task only hurries work that is already recorded in the database. It may run twice or be lost.
"""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from celery import Task
from django.conf import settings
from django.db import connections, transaction
from kombu.exceptions import OperationalError

from portal.celery import app

logger = logging.getLogger(__name__)
task = app.task

_inline: ContextVar[bool] = ContextVar("inline", default=False)


@contextmanager
def inline() -> Iterator[None]:
    """Do the tasks in this process even if there is a broker, for a command that waits for them."""
    token = _inline.set(True)
    try:
        yield
    finally:
        _inline.reset(token)


def has_workers() -> bool:
    return bool(settings.CELERY_BROKER_URL) and not _inline.get()


def soon(job: "Task[Any, None]", *ids: int) -> None:
    """Run the task once the current transaction has committed."""
    transaction.on_commit(lambda: _send(job, ids) if has_workers() else job(*ids), robust=True)


def in_background(job: "Task[Any, None]", *ids: int) -> None:
    """As `soon`, for work too long for a page to wait for."""

    def work() -> None:
        try:
            job(*ids)
        finally:
            connections.close_all()

    if has_workers():
        soon(job, *ids)
    else:
        transaction.on_commit(threading.Thread(target=work, daemon=True).start)


def _send(job: "Task[Any, None]", ids: tuple[int, ...]) -> None:
    try:
        job.apply_async(ids, retry=False)
    except OperationalError:
        logger.warning("The broker is away; the next sweep will find %s", job.name)
