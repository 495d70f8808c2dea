"""What the management commands share."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import translation
from rich.console import Console
from rich.progress import Progress

from portal.base import outages, progress
from portal.base.text import say
from portal.formats import limits
from portal.rules.messages import Refusal

NOT_MIGRATED = "The database is not up to date. Run `migrate` or `demo` first."


class PortalCommand(BaseCommand):
    """Speaks English, as Django's own commands do, and ends a refusal without a traceback."""

    needs_database = True

    def execute(self, *args: Any, **options: Any) -> str | None:
        with translation.override("en"):
            try:
                if self.needs_database and not is_migrated():
                    raise CommandError(NOT_MIGRATED)
                return super().execute(*args, **options)
            except outages.ERRORS as error:
                raise CommandError(f"The database failed: {error}") from error
            except Refusal as refusal:
                raise CommandError(say(refusal.message)) from None

    @contextmanager
    def progress_bar(self, description: str) -> Iterator[None]:
        bar = Progress(console=Console(stderr=True), disable=not sys.stderr.isatty())
        task = bar.add_task(description, total=None)
        with bar, progress.watched(lambda at: bar.update(task, completed=at.done, total=at.total)):
            yield


@contextmanager
def file_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}") from None


def read_file(path: Path) -> bytes:
    """No more than a reader needs to refuse it as too large."""
    with file_errors(path), path.open("rb") as source:
        return source.read(limits.FILE_BYTES + 1)


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())
