"""What waits on the worklist about a row. Its page and its actions say so first."""

from typing import Any

from django.contrib.contenttypes.models import ContentType
from django.db.models import Model, QuerySet

from portal.staff.frame.blocks import Block, Notice
from portal.supplier.models import WorkItem


def open_about(*subjects: QuerySet[Any]) -> QuerySet[WorkItem]:
    waiting, type_of = WorkItem.objects.filter(done_at=None), ContentType.objects.get_for_model
    first, *others = (
        waiting.filter(subject_type=type_of(rows.model), subject_id__in=rows.values("pk"))
        .order_by()
        .values("pk")
        for rows in subjects
    )
    return WorkItem.objects.filter(pk__in=first.union(*others) if others else first)


def open_on(row: Model) -> QuerySet[WorkItem]:
    return open_about(type(row)._default_manager.filter(pk=row.pk))


def causes(row: Model) -> list[Block]:
    return [Notice(f"{item.get_kind_display()}: {item.cause}", "warning") for item in open_on(row)]
