"""Makes the database itself refuse to change a write-once row.

The triggers are laid anew after every `migrate`, and not by a migration: SQLite loses a table's
triggers whenever Django rebuilds it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper

REFUSE_IN_POSTGRESQL = """
    CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        RAISE integrity_constraint_violation USING MESSAGE = TG_TABLE_NAME || ' is write-once';
    END $$
"""


@dataclass(frozen=True, kw_only=True)
class WriteOnce:
    """Declared on a model as `write_once`."""

    when: str = "TRUE"  # SQL about the row as it was, `OLD`
    may_change: tuple[str, ...] = ()
    set_once: tuple[str, ...] = ()  # may go from NULL to a value


def install(*, using: str = "default", **_signal: Any) -> None:
    connection = connections[using]
    drop(using=using)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(REFUSE_IN_POSTGRESQL)
        for table, event, condition in _guards(connection):
            action = (
                "EXECUTE FUNCTION refuse_change()"
                if connection.vendor == "postgresql"
                else f"BEGIN SELECT RAISE(ABORT, '{table} is write-once'); END"
            )
            cursor.execute(
                f"CREATE TRIGGER {table}_no_{event} BEFORE {event} ON {table} "
                f"FOR EACH ROW WHEN ({condition}) {action}"
            )


def drop(*, using: str = "default", **_signal: Any) -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS refuse_change CASCADE")
        else:
            for table, event, _condition in _guards(connection):
                cursor.execute(f"DROP TRIGGER IF EXISTS {table}_no_{event}")


def _guards(connection: BaseDatabaseWrapper) -> Iterator[tuple[str, str, str]]:
    differs = "IS DISTINCT FROM" if connection.vendor == "postgresql" else "IS NOT"
    tables = connection.introspection.table_names()
    for model in apps.get_models():
        rule: WriteOnce | None = getattr(model, "write_once", None)
        table = model._meta.db_table
        if rule is None or table not in tables:
            continue
        # The table's own columns, as it may have been migrated only part of the way.
        with connection.cursor() as cursor:
            description = connection.introspection.get_table_description(cursor, table)
        changes = " OR ".join(
            f'(OLD."{name}" {differs} NEW."{name}"'
            + (f' AND OLD."{name}" IS NOT NULL)' if name in rule.set_once else ")")
            for name in (column.name for column in description)
            if name not in rule.may_change
        )
        yield table, "update", f"({rule.when}) AND ({changes})"
        yield table, "delete", rule.when
