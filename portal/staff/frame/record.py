"""Notes who did or fetched something, and when."""

from typing import cast

from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db.models import Model
from django.http import HttpRequest
from django.utils.text import capfirst

from portal.customers.models import User


def note(request: HttpRequest, subject: Model | type[Model], what: str) -> None:
    """`subject` is a row, or a model if it concerns no single one."""
    row = subject if isinstance(subject, Model) else None
    LogEntry.objects.create(
        user=cast(User, request.user),
        content_type=ContentType.objects.get_for_model(subject),
        object_id=str(row.pk) if row else None,
        object_repr=str(row or capfirst(subject._meta.verbose_name_plural))[:200],
        action_flag=CHANGE,
        change_message=what,
    )
