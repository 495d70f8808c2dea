"""Builds shared test data once, and afterwards only inserts its rows again."""

import sqlite3
from datetime import time

from django.apps import apps
from django.db import connection, transaction

sqlite3.register_adapter(time, time.isoformat)
_recordings = {}


def once(build, *arguments):
    """`build` may add rows, but not change any that were there."""
    key = build, arguments
    with transaction.atomic(), connection.cursor() as cursor:
        if key not in _recordings:
            before = _rows(cursor)
            build(*arguments)
            _recordings[key] = {
                table: added
                for table, rows in _rows(cursor).items()
                if (added := rows - before[table])
            }
            return
        for table, rows in _recordings[key].items():
            places = ", ".join(["%s"] * len(next(iter(rows))))
            cursor.executemany(f"INSERT INTO {table} VALUES ({places})", list(rows))


def _rows(cursor):
    tables = {}
    for model in apps.get_models(include_auto_created=True):
        cursor.execute(f"SELECT * FROM {model._meta.db_table}")
        tables[model._meta.db_table] = set(cursor.fetchall())
    return tables
