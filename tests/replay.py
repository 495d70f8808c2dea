"""Many tests begin alike. Their common start is built once, and then only its rows are written."""

import functools
import pickle
import sqlite3
from contextlib import contextmanager
from datetime import time

from django.apps import apps
from django.db import connection
from django.utils import timezone

sqlite3.register_adapter(time, time.isoformat)
_recordings = {}
# The replayable calls that this test has made, or None once it has written anything else.
_trail = None
_clock = None


@contextmanager
def watching(clock):
    global _trail, _clock

    def notice_writes(execute, sql, *rest):
        global _trail
        if not sql.lstrip().startswith(("SELECT", "SAVEPOINT", "RELEASE")):
            _trail = None
        return execute(sql, *rest)

    _trail, _clock = (), clock
    with connection.execute_wrapper(notice_writes):
        yield
    _trail = None


def replayable(build):
    """For helpers that only set the scene: a replay runs none of their code."""

    @functools.wraps(build)
    def call(*arguments, **options):
        global _trail
        if _trail is None or not connection.in_atomic_block:
            return build(*arguments, **options)
        key = (*_trail, build, arguments, tuple(options.items()), timezone.localdate())
        _trail = None
        if key in _recordings:
            changes, pickled, done_at = _recordings[key]
            _write(changes)
            _clock.move_to(max(done_at, timezone.now()))  # no row is stamped in the future
            result = pickle.loads(pickled)
        else:
            before = _rows()
            result = build(*arguments, **options)
            changes = list(_changes(before, _rows()))
            _recordings[key] = changes, pickle.dumps(result), timezone.now()
        _trail = key
        return result

    return call


def _rows():
    tables = {}
    with connection.cursor() as cursor:
        for model in apps.get_models(include_auto_created=True):
            fields = sorted(model._meta.concrete_fields, key=lambda field: field.primary_key)
            columns = tuple(f'"{field.column}"' for field in fields)
            cursor.execute(f"SELECT {', '.join(columns)} FROM {model._meta.db_table}")
            tables[model._meta.db_table, columns] = {row[-1]: row for row in cursor.fetchall()}
    return tables


def _changes(before, after):
    for (table, columns), rows in after.items():
        old, (*others, pk) = before[table, columns], columns
        places, settings = ", ".join(["%s"] * len(columns)), " = %s, ".join(others)
        yield f"DELETE FROM {table} WHERE {pk} = %s", [[key] for key in old if key not in rows]
        yield (
            f"UPDATE {table} SET {settings} = %s WHERE {pk} = %s",
            [row for key, row in rows.items() if old.get(key, row) != row],
        )
        yield (
            f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({places})",
            [row for key, row in rows.items() if key not in old],
        )


def _write(changes):
    with connection.cursor() as cursor:
        for sql, rows in changes:
            if rows:
                cursor.executemany(sql, rows)
