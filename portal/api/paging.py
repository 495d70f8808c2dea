"""Lists go by a unique column, so that a late page is as quick as the first and skips nothing."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from ninja import Field, Schema
from ninja.pagination import PaginationBase

from portal.api import problems


class Cursor(PaginationBase):
    class Input(Schema):
        cursor: str | None = Field(None, max_length=18, description="The last `next_cursor`.")
        limit: int = Field(50, ge=1, le=200)

    class Output(Schema):
        items: list[Any]
        next_cursor: str | None = Field(description="Null on the last page.")

    def __init__(self, *, by: str = "id", **options: Any) -> None:
        super().__init__(**options)
        self.by = by

    def paginate_queryset(  # type: ignore[override]
        self, queryset: QuerySet[Any], pagination: Input, **route: Any
    ) -> dict[str, Any]:
        if pagination.cursor is not None:
            try:
                position = queryset.model._meta.get_field(self.by).to_python(pagination.cursor)
            except ValidationError:
                raise problems.invalid([("cursor", _("This list gave no such cursor."))]) from None
            queryset = queryset.filter(**{f"{self.by}__gt": position})
        rows = list(queryset.order_by(self.by)[: pagination.limit + 1])
        items, more = rows[: pagination.limit], rows[pagination.limit :]
        return {"items": items, "next_cursor": str(getattr(items[-1], self.by)) if more else None}
