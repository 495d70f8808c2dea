"""Talks to Redis or RabbitMQ without ever waiting long for it."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from celery import Task
from kombu import Connection

from portal.celery import app

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 2
IMPATIENT = {
    "max_retries": 0,
    "socket_connect_timeout": TIMEOUT_SECONDS,  # Redis
    "socket_timeout": TIMEOUT_SECONDS,
    "read_timeout": TIMEOUT_SECONDS,  # RabbitMQ
    "write_timeout": TIMEOUT_SECONDS,
}


@dataclass(frozen=True)
class Call:
    job: "Task[Any, None]"
    ids: Sequence[int]
    queue: str
    expires: int | None = None  # seconds


def publish(calls: Sequence[Call]) -> None:
    try:
        with _connected() as connection:
            for call in calls:
                options: dict[str, Any] = {"expires": call.expires, "connection": connection}
                call.job.apply_async(tuple(call.ids), queue=call.queue, retry=False, **options)
    except Exception as error:  # each transport has errors of its own
        logger.warning("The broker is away, so a sweep must find %s: %r", calls[0].job.name, error)


def is_reachable() -> bool:
    try:
        with _connected():
            return True
    except Exception as error:
        logger.warning("The broker is away: %r", error)
        return False


@contextmanager
def _connected() -> Iterator[Connection]:
    """A new connection, since a pooled one would lose the first task after a broker's restart."""
    with app.connection_for_write(
        connect_timeout=TIMEOUT_SECONDS, transport_options=IMPATIENT
    ) as connection:
        yield connection.ensure_connection(max_retries=0)
