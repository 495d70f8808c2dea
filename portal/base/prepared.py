"""Queries that run all day long, turned into SQL only once.

To build a query and to plan it costs several times as much as to answer it. So the few that
pages, bills and the daily job make most are written as usual, but under a decorator:

    @prepared
    def unsettled(contract_id: int) -> QuerySet[Item]: ...

The function runs once, with a slot for each argument, and so must neither branch on them nor
read the clock. Calling it gives a list of models. No rows are kept: each call asks the database.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import lru_cache, wraps
from itertools import count
from typing import Any, Generic, ParamSpec, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections, models
from django.db.backends.postgresql.base import ServerBindingCursor  # type: ignore[attr-defined]
from django.db.models import Expression, Func, Prefetch, QuerySet
from django.db.models.query import get_related_populators  # type: ignore[attr-defined]

M = TypeVar("M", bound=models.Model)
P = ParamSpec("P")
Shape = type | int  # of an argument: its type, or the length of a list of ids

FIELDS: dict[type, Any] = {int: models.BigIntegerField(), date: models.DateField()}
SHAPES_KEPT = 32


def prepared(build: Callable[P, QuerySet[M]]) -> Callable[P, list[M]]:
    """Its arguments are positional, and each is an id, a day or a list of ids."""

    @lru_cache(SHAPES_KEPT)
    def statement(_vendor: str, *shapes: Shape) -> _Statement[M]:
        places = count()
        slots = [
            Func(*(_Slot(next(places), int) for _ in range(shape)), function="")
            if isinstance(shape, int)
            else _Slot(next(places), shape)
            for shape in shapes
        ]
        return _Statement(build(*slots))  # type: ignore[arg-type, call-arg]

    @wraps(build)
    def run(*arguments: Any) -> list[M]:
        if [] in arguments:
            return []
        connection = connections[DEFAULT_DB_ALIAS]
        shapes = [len(each) if isinstance(each, list) else _type_of(each) for each in arguments]
        values = [
            value for each in arguments for value in (each if isinstance(each, list) else [each])
        ]
        return statement(connection.vendor, *shapes).run(connection, values)

    return run  # type: ignore[return-value]


def prefetched(parent: models.Model, name: str, otherwise: Callable[[int], list[M]]) -> Iterable[M]:
    """A parent's rows of this name, asked for by its id unless they were loaded with it."""
    loaded = getattr(parent, "_prefetched_objects_cache", {})
    return loaded[name] if name in loaded else otherwise(parent.pk)


def _type_of(value: object) -> type:
    return date if isinstance(value, date) else int


class _Slot(Expression):
    def __init__(self, place: int, kind: type) -> None:
        super().__init__(FIELDS[kind])
        self.place = place

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        return "%s", [self]

    def fill(self, values: Sequence[Any], connection: Any) -> Any:
        return self.output_field.get_db_prep_value(values[self.place], connection)


class _Statement(Generic[M]):
    """What Django works out whenever it runs a query, kept for the next time."""

    def __init__(self, rows: QuerySet[M]) -> None:
        compiler: Any = rows.query.get_compiler(DEFAULT_DB_ALIAS)
        self._sql, self._params = compiler.as_sql()
        columns = [column for column, *_sql in compiler.select]
        own = compiler.klass_info["select_fields"]
        self._model, self._own = rows.model, slice(own[0], own[-1] + 1)
        self._names = [column.target.attname for column in columns[self._own]]
        self._annotations = compiler.annotation_col_map
        self._converters = compiler.get_converters(columns)
        self._related = get_related_populators(
            compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS
        )
        lookups = rows._prefetch_related_lookups  # type: ignore[attr-defined]
        self._children = [_Children(rows.model, lookup) for lookup in lookups]

    def run(self, connection: Any, values: Sequence[Any]) -> list[M]:
        params = [
            each.fill(values, connection) if isinstance(each, _Slot) else each
            for each in self._params
        ]
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                # Not in a transaction: an import's tables would outgrow the plan of its first rows.
                cursor.cursor = _Planning(connection, keeps_plan=not connection.in_atomic_block)
            cursor.execute(self._sql, params)
            found = [self._model_of(list(row), connection) for row in cursor.fetchall()]
        for children in self._children:
            children.attach_to(found)
        return found

    def _model_of(self, row: list[Any], connection: Any) -> M:
        for place, (converters, column) in self._converters.items():
            for convert in converters:
                row[place] = convert(row[place], column, connection)
        instance = self._model.from_db(DEFAULT_DB_ALIAS, self._names, row[self._own])
        for related in self._related:
            related.populate(row, instance)
        for name, place in self._annotations.items():
            setattr(instance, name, row[place])
        return instance


class _Planning(ServerBindingCursor):
    """Unlike Django's usual cursor, it lets PostgreSQL keep a statement's plan."""

    def __init__(self, connection: Any, *, keeps_plan: bool) -> None:
        super().__init__(connection.connection)
        self._prepare = None if keeps_plan else False  # None: from `prepare_threshold` on

    def execute(self, sql: str, params: Sequence[Any]) -> Any:
        return super().execute(sql, params, prepare=self._prepare)


class _Children:
    """Prefetches a reverse foreign key, at the end of a path that `select_related` has loaded."""

    def __init__(self, model: Any, lookup: Prefetch | str) -> None:
        lookup = lookup if isinstance(lookup, Prefetch) else Prefetch(lookup)
        *self._path, self._name = lookup.prefetch_through.split("__")
        for step in self._path:
            model = model._meta.get_field(step).related_model
        self._key = key = getattr(model, self._name).field
        rows = key.model._default_manager if lookup.queryset is None else lookup.queryset
        self._of = prepared(lambda ids: rows.filter(**{f"{key.name}__in": ids}))

    def attach_to(self, parents: list[Any]) -> None:
        for step in self._path:
            parents = [found for parent in parents if (found := getattr(parent, step))]
        children = defaultdict(list)
        for child in self._of(list({parent.pk for parent in parents})):
            children[getattr(child, self._key.attname)].append(child)
        for parent in parents:
            rows = getattr(parent, self._name).get_queryset()
            rows._result_cache, rows._prefetch_done = children[parent.pk], True
            vars(parent).setdefault("_prefetched_objects_cache", {})[self._name] = rows
            for child in children[parent.pk]:
                self._key.set_cached_value(child, parent)
