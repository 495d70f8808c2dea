"""What the management commands share."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import translation
from rich.console import Console
from rich.progress import track

from portal.base import outages
from portal.base.text import say
from portal.rules.messages import Refusal

T = TypeVar("T")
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

    def with_progress(self, items: Sequence[T], description: str) -> Iterable[T]:
        console = Console(stderr=True)
        return track(items, description, console=console, disable=not sys.stderr.isatty())


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())
