"""Consecutive numbers without gaps."""

from collections.abc import Callable

from django.db import connection, transaction
from django.db.models import Model


def draw(series: str) -> int:
    """The series stays locked until the caller's transaction ends, and rolls back with it."""
    if not connection.in_atomic_block:
        raise transaction.TransactionManagementError("draw a number where it is used")
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO base_counter (series, value) VALUES (%s, 1) "
            "ON CONFLICT (series) DO UPDATE SET value = base_counter.value + 1 RETURNING value",
            [series],
        )
        return int(cursor.fetchone()[0])


def draw_unused(model: type[Model], field: str, spell: Callable[[int], str]) -> str:
    """For series that share their column with numbers brought along from another system."""
    while True:
        number = spell(draw(model._meta.label_lower))
        if not model._base_manager.filter(**{field: number}).exists():
            return number
