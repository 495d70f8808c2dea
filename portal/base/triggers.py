"""Makes the database itself refuse to change a write-once row.

The triggers are laid anew after every `migrate`, and not by a migration: SQLite loses a table's
triggers whenever Django rebuilds it.

Erasure is the one exception. While a row has a permit (see `portal.base.erasing`), it may be
deleted, or lose its free text and its optional links. Amounts, dates and numbers never change.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import connections, models
from django.db.backends.base.base import BaseDatabaseWrapper

PERMITS = "base_erasurepermit"
REFUSE_IN_POSTGRESQL = f"""
    CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        IF TG_ARGV[0] = 'erasable' THEN
            IF EXISTS (
                SELECT 1 FROM {PERMITS} WHERE table_name = TG_TABLE_NAME AND row_id = OLD.id
            ) THEN
                RETURN CASE TG_OP WHEN 'DELETE' THEN OLD ELSE NEW END;
            END IF;
        END IF;
        RAISE integrity_constraint_violation USING MESSAGE = TG_TABLE_NAME || ' is write-once';
    END $$
"""


@dataclass(frozen=True, kw_only=True)
class WriteOnce:
    """Declared on a model as `write_once`."""

    when: str = "TRUE"  # SQL about the row as it was, `OLD`
    may_change: tuple[str, ...] = ()
    set_once: tuple[str, ...] = ()  # may go from NULL to a value


@dataclass(frozen=True)
class Guard:
    name: str
    table: str
    event: str
    condition: str
    yields_to_permit: bool


def install(*, using: str = "default", **_signal: Any) -> None:
    connection = connections[using]
    drop(using=using)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(REFUSE_IN_POSTGRESQL)
        body = _in_postgresql if connection.vendor == "postgresql" else _in_sqlite
        for guard in _guards(connection):
            cursor.execute(
                f"CREATE TRIGGER {guard.name} BEFORE {guard.event} ON {guard.table} "
                f"FOR EACH ROW WHEN ({guard.condition}) {body(guard)}"
            )


def drop(*, using: str = "default", **_signal: Any) -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS refuse_change CASCADE")
        else:
            for guard in _guards(connection):
                cursor.execute(f"DROP TRIGGER IF EXISTS {guard.name}")


def _in_postgresql(guard: Guard) -> str:
    return f"EXECUTE FUNCTION refuse_change('{'erasable' if guard.yields_to_permit else ''}')"


def _in_sqlite(guard: Guard) -> str:
    permit = f"SELECT 1 FROM {PERMITS} WHERE table_name = '{guard.table}' AND row_id = OLD.id"
    unless = f"WHERE NOT EXISTS ({permit})" if guard.yields_to_permit else ""
    return f"BEGIN SELECT RAISE(ABORT, '{guard.table} is write-once') {unless}; END"


def _guards(connection: BaseDatabaseWrapper) -> Iterator[Guard]:
    tables = connection.introspection.table_names()
    for model in apps.get_models():
        rule: WriteOnce | None = getattr(model, "write_once", None)
        table = model._meta.db_table
        if rule is None or table not in tables:
            continue
        # The table's own columns, as it may have been migrated only part of the way.
        with connection.cursor() as cursor:
            description = connection.introspection.get_table_description(cursor, table)
        guarded = {column.name for column in description}.difference(rule.may_change)
        erasable = guarded & {field.column for field in model._meta.fields if _is_erasable(field)}
        for name, columns in (("update", guarded - erasable), ("erasure", erasable)):
            condition = f"({rule.when}) AND ({_changes(columns, rule, connection.vendor)})"
            yield Guard(f"{table}_no_{name}", table, "update", condition, name == "erasure")
        yield Guard(f"{table}_no_delete", table, "delete", rule.when, yields_to_permit=True)


def _is_erasable(field: "models.Field[Any, Any]") -> bool:
    if field.is_relation:
        return field.null
    is_text = isinstance(field, models.CharField | models.TextField | models.BinaryField)
    return is_text and not (field.unique or field.choices)


def _changes(columns: Iterable[str], rule: WriteOnce, vendor: str) -> str:
    differs = "IS DISTINCT FROM" if vendor == "postgresql" else "IS NOT"
    tests = (
        f'(OLD."{name}" {differs} NEW."{name}"'
        + (f' AND OLD."{name}" IS NOT NULL)' if name in rule.set_once else ")")
        for name in sorted(columns)
    )
    return " OR ".join(tests) or "FALSE"
