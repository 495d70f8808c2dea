"""Hands work to Celery, or does it here when there is no broker.

A task only hurries work that is already recorded in the database. It may run twice or be lost.
What a person's request causes goes to the urgent queue, and all else to the bulk queue.
"""

import logging
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from celery import Task
from django.conf import settings
from django.db import connections, transaction
from django.http import HttpRequest, HttpResponse

from portal.base import broker
from portal.base.broker import Call
from portal.celery import BULK, URGENT, app

logger = logging.getLogger(__name__)
task = app.task

# A request that causes more, such as a debit run in the admin, is bulk work from there on.
URGENT_A_REQUEST = 20


@dataclass
class _Caused:
    count: int = 0
    committed: list[Call] = field(default_factory=list)


_inline: ContextVar[bool] = ContextVar("inline", default=False)
_by_request: ContextVar[_Caused | None] = ContextVar("by_request", default=None)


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


def is_urgent() -> bool:
    """Whether a person would be waiting for a task that is caused now."""
    caused = _by_request.get()
    return caused is not None and caused.count < URGENT_A_REQUEST


def soon(job: "Task[Any, None]", *ids: int) -> None:
    """Run the task once the current transaction has committed."""
    call = Call(job, ids, URGENT if is_urgent() else BULK)
    if caused := _by_request.get():
        caused.count += 1
    after_commit([call])


def for_each(job: "Task[Any, None]", portions: Iterable[Sequence[int]]) -> None:
    """As `soon`, for many bulk tasks at once."""
    after_commit([Call(job, ids, BULK) for ids in portions])


def in_background(job: "Task[Any, None]", *ids: int) -> None:
    """As `soon`, for work too long for a page to wait for."""
    if has_workers():
        for_each(job, [ids])
    else:
        transaction.on_commit(lambda: _aside([Call(job, ids, BULK)]))


def after_commit(calls: Sequence[Call]) -> None:
    def pass_on() -> None:
        if (caused := _by_request.get()) and not _inline.get():
            caused.committed += calls
        else:
            _dispatch(calls)

    if calls:
        transaction.on_commit(pass_on)


@contextmanager
def afterwards() -> Iterator[None]:
    """Starts the tasks that are caused inside only at its end, and as bulk work."""
    caused = _Caused(count=URGENT_A_REQUEST)
    token = _by_request.set(caused)
    try:
        yield
    finally:
        _by_request.reset(token)
        after_commit(caused.committed)


class AfterTheViewMiddleware:
    """Starts a request's tasks in a thread, so that no broker or mail server can hang the page."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        caused = _Caused()
        token = _by_request.set(caused)
        try:
            return self.get_response(request)
        finally:
            _by_request.reset(token)
            if caused.committed:
                _aside(caused.committed).join(settings.PAGE_WAITS_FOR_TASKS_SECONDS)


def _aside(calls: Sequence[Call]) -> threading.Thread:
    def work() -> None:
        try:
            _dispatch(calls)
        finally:
            connections.close_all()

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def _dispatch(calls: Sequence[Call]) -> None:
    if has_workers():
        broker.publish(calls)
        return
    for call in calls:
        try:
            call.job(*call.ids)
        except Exception:  # what caused it is committed, and must not look as if it had failed
            logger.exception("The task %s%s failed", call.job.name, call.ids)
