"""PDFs are half of the demo's start, so a second process makes them from the other end."""

import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager

import django
from django.db import transaction

from portal.documents import archive, pango, tasks


@contextmanager
def helping() -> Iterator[None]:
    """A transaction whose documents are shared with that process. Each is still stored once."""
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn, initializer=django.setup) as pool:
        pool.submit(pango.require)  # warms it up meanwhile
        with transaction.atomic():
            transaction.on_commit(lambda: pool.submit(_render_newest_first))
            yield


def _render_newest_first() -> None:
    for pk in archive.unrendered().order_by("-pk").values_list("pk", flat=True):
        tasks.render(pk)
