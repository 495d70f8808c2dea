"""A write that is sent again, under the same Idempotency-Key, is not done again."""

from collections.abc import Callable
from typing import Annotated

from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from ninja import Header
from pydantic import BaseModel

from portal.api import access
from portal.api.problems import Failure

Key = Annotated[
    str,
    Header(
        alias="Idempotency-Key",
        pattern=r"^[!-~]{1,200}$",
        description="A new one for each write, such as a UUID, and the same one for each retry.",
    ),
]


@transaction.atomic
def once(request: HttpRequest, key: str, body: BaseModel | None, write: Callable[[], Model]) -> int:
    """The id of what `write` made, now or earlier. A write that fails leaves its key free.

    The receipt commits with the write. A twin that arrives meanwhile waits at the unique index.
    """
    asked = f"{request.path} {body.model_dump_json(exclude_defaults=True) if body else ''}"
    digest = salted_hmac(__name__, asked, algorithm="sha256").hexdigest()
    receipts = access.token_of(request).receipts
    receipt, is_new = receipts.get_or_create(key=key, defaults={"request_digest": digest})
    if receipt.request_digest != digest:
        raise Failure(409, "key_reused", _("This Idempotency-Key was used for another request."))
    if is_new:
        receipt.result_id = write().pk
        receipt.save(update_fields=["result_id"])
    return int(receipt.result_id)
