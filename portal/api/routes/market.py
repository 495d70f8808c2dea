"""For a market communication provider, who carries the messages and brings back their answers."""

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from ninja import Router
from ninja.pagination import paginate

from portal.api import problems
from portal.api.access import needs, one, token_of, visible
from portal.api.idempotency import Key, once
from portal.api.models import Scope
from portal.api.paging import Cursor
from portal.api.schemas.market import AnswerIn, BatchOut, MessageKind, MessageOut, MessageStatus
from portal.api.schemas.parties import of_supply
from portal.api.schemas.values import Id
from portal.base.text import say
from portal.contracts import market
from portal.contracts.models import MarketExport, MarketMessage
from portal.journeys.market import answers

router = Router(tags=["Market communication"])
MESSAGES = MarketMessage.objects.select_related(
    "supply__contract__customer", "supply__contract__order"
).prefetch_related("supply__contract__moves", *of_supply("supply__"))


@router.get("/market-messages", **needs(Scope.MARKET_READ, gives=list[MessageOut]))
@paginate(Cursor)
def list_market_messages(
    request: HttpRequest,
    status: MessageStatus | None = None,
    kind: MessageKind | None = None,
    batch_id: Id | None = None,
) -> QuerySet[MarketMessage]:
    """Carry only what a batch holds: until then, a message can still be taken back."""
    return visible(MESSAGES, status=status, kind=kind, export=batch_id)


@router.get("/market-messages/{id}", **needs(Scope.MARKET_READ, gives=MessageOut))
def get_market_message(request: HttpRequest, id: Id) -> MarketMessage:
    return one(MESSAGES, id)


@router.post("/market-batches", **needs(Scope.MARKET_WRITE, gives=BatchOut))
def take_market_batch(request: HttpRequest, key: Key) -> MarketExport:
    """All messages that are `to_send` become one batch, and count as sent. Refused if none is."""
    by, now = token_of(request).created_by, timezone.now()
    return MarketExport.objects.get(
        pk=once(request, key, None, lambda: market.export(by=by, now=now))
    )


@router.post("/market-messages/{id}/answer", **needs(Scope.MARKET_WRITE, gives=MessageOut))
def record_market_answer(request: HttpRequest, id: Id, body: AnswerIn, key: Key) -> MarketMessage:
    """The contract follows it: a later start moves the supply, and the customer is told."""
    message = one(MESSAGES, id)

    def record() -> MarketMessage:
        try:
            answers.record(message, **dict(body), today=timezone.localdate())
        except answers.NoReason as refusal:
            raise problems.invalid([("text", say(refusal.message))]) from None
        return message

    return one(MESSAGES, once(request, key, body, record))
