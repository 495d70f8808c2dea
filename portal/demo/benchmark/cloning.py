"""Multiplies real rows in SQL, since entering 100,000 contracts would take hours."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import CharField, Field, IntegerField, Max, Model, UUIDField

from portal.billing.models import Run

Marks = Mapping[type[Model], int]

# Copy number n has the ids of its original plus n strides, in all tables alike.
STRIDE = 10_000
SHIFTED = {"serial", "subject_id"}
DISTINCT = {"number", "email"}

DEFINITIONS = """
    SELECT format('ALTER TABLE %%s DROP CONSTRAINT %%I', conrelid::regclass, conname),
           format('ALTER TABLE %%s ADD CONSTRAINT %%I %%s %%s', conrelid::regclass, conname,
                  pg_get_constraintdef(oid), CASE contype WHEN 'f' THEN 'NOT VALID' END),
           contype = 'f' AS is_link
    FROM pg_constraint WHERE contype IN ('f', 'u') AND conrelid::regclass::text = ANY(%(tables)s)
    UNION ALL
    SELECT format('DROP INDEX %%I', indexname), indexdef, false
    FROM pg_indexes WHERE tablename = ANY(%(tables)s)
    AND indexname NOT IN (SELECT conname FROM pg_constraint)
    ORDER BY is_link DESC
"""


def marks() -> Marks:
    """The highest id in each table. What is entered after this is what `multiply` copies."""
    return {
        model: model._base_manager.aggregate(highest=Max("pk", default=0))["highest"]
        for model in apps.get_models(include_auto_created=True)
        if isinstance(model._meta.pk, IntegerField) and model is not Run
    }


def multiply(since: Marks, times: int) -> None:
    highest = marks()
    filled = {model: mark for model, mark in since.items() if highest[model] > mark}
    for model, mark in filled.items():
        assert not model._base_manager.filter(pk__gt=mark, pk__lte=highest[model] - STRIDE).exists()
    with transaction.atomic(), connection.cursor() as cursor, _unindexed(cursor, filled):
        for model in filled:
            cursor.execute(_insert(model, filled, times))
        for statement in connection.ops.sequence_reset_sql(no_style(), list(filled)):
            cursor.execute(statement)


def _insert(model: type[Model], filled: Marks, times: int) -> str:
    quote, meta = connection.ops.quote_name, model._meta
    fields = meta.local_concrete_fields
    return f"""
        INSERT INTO {quote(meta.db_table)} ({", ".join(quote(field.column) for field in fields)})
        WITH RECURSIVE copies(n) AS (
            SELECT 0 UNION ALL SELECT n + 1 FROM copies WHERE n + 1 < {times}
        ), originals AS MATERIALIZED (
            SELECT * FROM {quote(meta.db_table)} WHERE {quote(meta.pk.column)} > {filled[model]}
        )
        SELECT {", ".join(_copy_of(field, filled) for field in fields)}
        FROM copies CROSS JOIN originals WHERE n > 0
    """


def _copy_of(field: "Field[Any, Any]", filled: Marks) -> str:
    column = connection.ops.quote_name(field.column)
    shifted = f"{column} + n * {STRIDE}"
    if field.is_relation:
        mark = next((mark for model, mark in filled.items() if model is field.related_model), None)
        if mark is None:
            return column
        return f"CASE WHEN {column} > {mark} THEN {shifted} ELSE {column} END"
    if field.primary_key or field.name in {"id", *SHIFTED}:
        return shifted
    if field.name == "malo_id":
        return f"CAST(CAST(NULLIF({column}, '') AS bigint) + n * {STRIDE} AS text)"
    if isinstance(field, UUIDField) and field.unique:
        is_postgresql = connection.vendor == "postgresql"
        return "gen_random_uuid()" if is_postgresql else "lower(hex(randomblob(16)))"
    if isinstance(field, CharField) and (field.unique or field.name in DISTINCT):
        return f"n || '.' || {column}"
    return column


@contextmanager
def _unindexed(cursor: Any, filled: Marks) -> Iterator[None]:
    """PostgreSQL builds an index much faster than it extends one row by row."""
    definitions = []
    if connection.vendor == "postgresql":
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; SET LOCAL maintenance_work_mem = '256MB'")
        cursor.execute(DEFINITIONS, {"tables": [model._meta.db_table for model in filled]})
        definitions = cursor.fetchall()
    for drop, _create, _is_link in definitions:
        cursor.execute(drop)
    yield
    for _drop, create, _is_link in reversed(definitions):
        cursor.execute(create)
