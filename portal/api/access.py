"""Who may call a route, and which rows they find. What these do not find is a 404."""

from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from ninja.security import HttpBearer

from portal.api import problems
from portal.api.models import HomeScope, HomeToken, Scope, SystemToken, Token
from portal.api.tokens import keeping
from portal.contracts.models import Supply
from portal.privacy import locks

M = TypeVar("M", bound=Model)


class Bearer(HttpBearer):
    def __init__(self, scope: Scope | HomeScope) -> None:
        super().__init__()
        self.scope = scope

    def authenticate(self, request: HttpRequest, token: str) -> Token | None:
        kind = HomeToken if token.startswith(HomeToken.PREFIX) else SystemToken
        found = keeping.present(kind, token, now=timezone.now())
        if found and self.scope not in found.scopes:
            cause = _("This token lacks the scope %(scope)s.") % {"scope": self.scope.value}
            raise problems.Failure(403, "forbidden", cause)
        return found


def needs(scope: Scope | HomeScope, *, gives: Any) -> dict[str, Any]:
    """A route's options. `gives` is its schema, or the media type of a file."""
    extra: dict[str, Any] = {"x-scope": scope.value}
    if isinstance(gives, str):
        extra["responses"], gives = {200: {"content": {gives: {}}}}, None
    return {
        "auth": Bearer(scope),
        "response": {200: gives, problems.STATUSES: problems.Problem},
        "openapi_extra": extra,
    }


def token_of(request: HttpRequest) -> Any:
    return request.auth  # type: ignore[attr-defined]


def visible(rows: QuerySet[M], **filters: object) -> QuerySet[M]:
    """Never a customer whose data is locked. A filter that is None was not asked for."""
    asked = {lookup: value for lookup, value in filters.items() if value is not None}
    return locks.without_locked(rows).filter(**asked)


def one(rows: QuerySet[M], pk: int) -> M:
    return get_object_or_404(visible(rows), pk=pk)


def own_supply(request: HttpRequest) -> Supply:
    return one(Supply.objects.in_full(), token_of(request).supply_id)
