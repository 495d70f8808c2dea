"""Who changed an object or its inline rows, and who acted on it, as one table."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from django.contrib.admin.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import Model, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from portal.staff.frame import cells
from portal.staff.frame.blocks import Table

Event = tuple[datetime, str, str, str]  # when, who, which row, what


def of(row: Model, parts: Sequence[tuple[type[Model], str]]) -> Table:
    """`parts` are the inline rows' models, each with its field that points to `row`."""
    events = list(_logged(row))
    for model, field in ((type(row), "id"), *parts):
        if history := getattr(model, "history", None):
            events += _changes(history.filter(**{field: row.pk}))
    events.sort(key=lambda event: event[0], reverse=True)
    return Table("", [_("When"), _("Who"), _("Concerns"), _("What happened")], events)


def _logged(row: Model) -> Iterator[Event]:
    entries = LogEntry.objects.filter(
        content_type=ContentType.objects.get_for_model(row), object_id=str(row.pk)
    )
    if hasattr(row, "history"):  # which knows more about a saved form than Django's own note
        entries = entries.exclude(change_message__startswith="[")
    for entry in entries.select_related("user"):
        yield entry.action_time, str(entry.user), entry.object_repr, entry.get_change_message()


def _changes(records: QuerySet[Any]) -> Iterator[Event]:
    latest: dict[int, Model] = {}
    for record in records.select_related("history_user").order_by("history_date", "history_id"):
        before, after = latest.get(record.id), record.instance
        latest[record.id] = after
        if record.history_type == "-":
            what = _("Deleted")
        else:
            lines = list(_differences(before, after))
            what = "\n".join(lines if before else [_("Created"), *lines])
        if what:
            who = str(record.history_user or _("automatically"))
            name = _spelled(after, ("", str))
            yield record.history_date, who, f"{capfirst(after._meta.verbose_name)} {name}", what


def _differences(before: Model | None, after: Model) -> Iterator[str]:
    for field in after._meta.concrete_fields:
        if not field.editable or field.primary_key:
            continue
        label, value = cells.label_of(type(after), field.name), field.value_from_object(after)
        if before is None:
            if value:
                yield f"{label}: {_spelled(after, field.name)}"
        elif value != field.value_from_object(before):
            yield f"{label}: {_spelled(before, field.name)} → {_spelled(after, field.name)}"


def _spelled(row: Model, column: cells.Column) -> str:
    try:
        return cells.plain(cells.value_of(row, column)) or "–"
    except ObjectDoesNotExist:  # it points to something that has been deleted since
        return "–"
