"""What `portal.base.prepared` offered, with the plain ORM."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import ParamSpec, TypeVar

from django.db.models import Model, QuerySet

M = TypeVar("M", bound=Model)
P = ParamSpec("P")


def prepared(build: Callable[P, QuerySet[M]]) -> Callable[P, list[M]]:
    """Turn a function that returns a queryset into one that returns its rows."""

    @wraps(build)
    def run(*arguments: P.args, **options: P.kwargs) -> list[M]:
        return list(build(*arguments, **options))

    return run


def prefetched(parent: Model, name: str, otherwise: Callable[[int], list[M]]) -> Iterable[M]:
    """Return a parent's rows of this name, asked for by its id unless they were loaded with it."""
    manager = getattr(parent, name)
    rows = manager.all()
    # Only prefetched rows come as the same queryset twice.
    return rows if rows is manager.all() else otherwise(parent.pk)
