"""Keeps a locked customer out of staff's everyday view (Art. 18 GDPR, §35 BDSG)."""

from typing import Any

from django.db.models import Model, QuerySet

from portal.customers.models import Erasure
from portal.documents.models import Document, Mail
from portal.privacy import relations

FOR_ACCOUNTANTS = ("ledger", "banking")
OTHER_PATHS: dict[type[Model], tuple[str, ...]] = {
    Document: ("inbox_item", "customer"),
    Mail: ("attachments", "inbox_item", "customer"),
}


def without_locked(rows: QuerySet[Any]) -> QuerySet[Any]:
    """The books stay whole, or their totals would be wrong."""
    model = rows.model
    path = OTHER_PATHS.get(model) or relations.path_to_customer(model)
    if path is None or model is Erasure or model._meta.app_label in FOR_ACCOUNTANTS:
        return rows
    lookup = "__".join([*path, "erasure", "locked_date", "isnull"])
    return rows.exclude(pk__in=model._base_manager.filter(**{lookup: False}).values("pk"))
