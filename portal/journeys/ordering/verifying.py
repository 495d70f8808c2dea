"""Acknowledges an order, and has its email address proved before staff see it."""

from dataclasses import replace
from datetime import datetime, timedelta

from django.core import signing
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from portal.base.links import absolute_url
from portal.contracts.models import Order
from portal.customers import inbox, registration
from portal.customers.models import User
from portal.documents import outbox
from portal.documents.notes import Link, Note
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal, in_euros
from portal.supplier import worklist
from portal.supplier.models import Supplier
from portal.tariffs.offers import Offer

LINK_DAYS = 14
SALT = "portal.order-verification"


def token_for(order: Order) -> str:
    return signing.dumps([order.pk, order.customer.email], salt=SALT)


def order_for(token: str) -> Order:
    try:
        pk, email = signing.loads(token, salt=SALT, max_age=timedelta(days=LINK_DAYS))
        return Order.objects.get(pk=pk, customer__email=email)
    except (signing.BadSignature, Order.DoesNotExist):
        raise Refusal(
            "This link is incomplete, or older than {days} days.", days=LINK_DAYS
        ) from None


def acknowledge(order: Order, *, offer: Offer, user: User | None, now: datetime) -> None:
    """§312i BGB. Someone who is logged in under the order's address has nothing left to prove."""
    note = Note(
        subject=Message("We have received your order {number}", number=order.number),
        paragraphs=[Message("Thank you for your order. It reached us on {now}.", now=now)],
        facts=[
            (Message("Tariff"), offer.tariff),
            (Message("Supply point"), order.address),
            (Message("Meter number"), order.meter_number),
            (Message("Expected start"), offer.quote.bill.period.first),
            (Message("Expected cost a year"), in_euros(order.yearly_cost)),
        ],
        closing=[Message("The contract begins only with our confirmation, which follows soon.")],
    )
    is_proved = user is not None and user == registration.verified_login(order.customer.email)
    outbox.queue(note if is_proved else _with_link(note, order), to=order.customer.addressee())
    if user and is_proved:
        _open(order, user, now)


def remind(order: Order) -> None:
    """Send the link again."""
    _require_unverified(order)
    subject = Message("Please complete your order {number}", number=order.number)
    note = _with_link(Note(subject=subject, paragraphs=[]), order)
    outbox.queue(note, to=order.customer.addressee())


def needs_password(order: Order) -> bool:
    return registration.verified_login(order.customer.email) is None


@transaction.atomic
def verify(order: Order, *, password: str = "", now: datetime) -> User:
    """For whoever holds the link. They give a password if the address has no login yet."""
    order = Order.objects.select_for_update().get(pk=order.pk)
    _require_unverified(order)
    user = registration.verified_login(order.customer.email)
    if user is None and not password:
        raise Refusal("Please choose a password.")
    user = user or registration.open_login(order.customer.email, password=password)
    _open(order, user, now)
    return user


def _require_unverified(order: Order) -> None:
    if order.status in (Order.Status.WITHDRAWN, Order.Status.EXPIRED):
        raise Refusal("Order {number} no longer stands. Please order again.", number=order.number)
    if order.status != Order.Status.UNVERIFIED:
        raise Refusal("The address of order {number} is already verified.", number=order.number)


def _with_link(note: Note, order: Order) -> Note:
    url = absolute_url(reverse("order_verify", args=[token_for(order)]))
    ask = Message(
        "One step is left: please confirm your email address within {days} days.", days=LINK_DAYS
    )
    return replace(
        note,
        paragraphs=[*note.paragraphs, ask],
        link=Link(Message("Confirm email address"), url),
        closing=[*note.closing, Message("If you did not order anything, just ignore this email.")],
        is_secret=True,
    )


def _open(order: Order, user: User, now: datetime) -> None:
    customer = order.customer
    customer.user = user
    customer.save()
    order.status = Order.Status.OPEN
    order.save()
    due_date = deadlines.confirm_order_by(
        timezone.localdate(now), processing_days=Supplier.get().processing_days
    )
    cause = Message("{tariff} for {address}", tariff=order.sheet.tariff, address=order.address)
    worklist.add(worklist.Kind.ORDER, order, cause=cause, due_date=due_date)
    if order.mandate and order.mandate.document:
        cover = Note(
            subject=order.mandate.document.title,
            paragraphs=[Message("Here is a copy of the mandate that you gave us, for your files.")],
        )
        inbox.deliver(customer, [order.mandate.document], cover=cover, reference=order.number)


def expire(order: Order) -> None:
    """For an order whose address was never verified."""
    order.status = Order.Status.EXPIRED
    order.save()
