"""Finds rows by walking the models' relations, so that a new table is found without being named."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django.contrib.admin.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db.models import ForeignKey, Model

from portal.base.erasing import batches
from portal.customers.models import Customer
from portal.supplier.models import WorkItem

Key = ForeignKey[Any, Any]
Rows = defaultdict[type[Model], set[Any]]


def no_rows() -> Rows:
    return defaultdict(set)


def rows(model: type[Model], ids: Iterable[Any]) -> Rows:
    return defaultdict(set, {model: set(ids)})


def original(model: type[Model]) -> type[Model]:
    """Of a history table, the model whose versions it holds."""
    return getattr(model, "instance_type", model)


def is_required(key: Key) -> bool:
    """A history table makes every key optional, so it is judged by its original."""
    twins = (each for each in original(key.model)._meta.fields if each.name == key.name)
    return not next(twins, key).null


def keys_of(model: type[Model]) -> list[Key]:
    return [field for field in model._meta.fields if isinstance(field, ForeignKey)]


def keys_to(model: type[Model]) -> list[Key]:
    fields: Iterable[Any] = model._meta.get_fields(include_hidden=True)
    backwards = (each for each in fields if each.auto_created and not each.concrete)
    return [each.field for each in backwards if not each.many_to_many]


def path_to_customer(model: type[Model]) -> tuple[str, ...] | None:
    """The shortest chain of required keys, if there is one."""
    if model is Customer:
        return ()
    paths = [
        (key.name, *rest)
        for key in keys_of(model)
        if not key.null and (rest := path_to_customer(key.target_field.model)) is not None
    ]
    return min(paths, key=len, default=None)


def where(model: type[Model], field: str, values: Iterable[Any], pick: str = "pk") -> set[Any]:
    table = model._base_manager.order_by().values_list(pick, flat=True)
    return {each for batch in batches(values) for each in table.filter(**{f"{field}__in": batch})}


def walk(start: Rows, follows: Callable[[Key], bool]) -> Rows:
    """These rows, all that point to them by a key that is followed, and so on."""
    found, waiting = no_rows(), list(start.items())
    while waiting:
        model, ids = waiting.pop()
        if new := ids - found.get(model, set()):
            found[model] |= new
            waiting += _notes_on(model, new)
            waiting += [
                (key.model, where(key.model, key.attname, new))
                for key in keys_to(model)
                if follows(key)
            ]
    return found


def _notes_on(model: type[Model], ids: set[Any]) -> Iterator[tuple[type[Model], set[Any]]]:
    """What names a row without a key: its history, the worklist, and the log of staff's actions."""
    if original(model) is not model or model._meta.auto_created or model in (WorkItem, LogEntry):
        return
    if history := getattr(model, "history", None):
        yield history.model, where(history.model, "id", ids)
    kind = ContentType.objects.get_for_model(model)
    for batch in batches(ids):
        work = WorkItem.objects.filter(subject_type=kind, subject_id__in=batch)
        log = LogEntry.objects.filter(content_type=kind, object_id__in=map(str, batch))
        yield WorkItem, set(work.values_list("pk", flat=True))
        yield LogEntry, set(log.values_list("pk", flat=True))
