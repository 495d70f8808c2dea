"""The result of a meter test: the customer pays for it only if the meter passes."""

from datetime import date, datetime
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from portal.billing import rebilling
from portal.billing.issuing import BillingContext
from portal.contracts.models import Supply
from portal.customers.models import User
from portal.inquiries import deciding
from portal.inquiries.kinds import Kind, Outcome
from portal.inquiries.models import Inquiry, Post
from portal.ledger import fees
from portal.metering import meters
from portal.metering.models import Meter
from portal.rules.messages import Message, Refusal
from portal.tariffs.models import Fee


def meter_of(inquiry: Inquiry) -> Meter:
    """The one that the customer doubted, which has usually been exchanged for the test."""
    supply = _supply(inquiry)
    return meters.in_place(supply.point, supply.day_or_last(inquiry.received_date))


@transaction.atomic
def passed(
    inquiry: Inquiry,
    *,
    actual_cost: Decimal | None = None,
    is_waived: bool = False,
    by: User,
    now: datetime,
) -> Post:
    inquiry, invoice = deciding.undecided(inquiry), None
    if not is_waived and inquiry.shown_fee != 0:
        invoice = fees.charge(
            _supply(inquiry).contract,
            Fee.Kind.METER_TEST,
            today=timezone.localdate(now),
            actual_cost=actual_cost,
            by_id=by.pk,
        )
    if invoice and inquiry.shown_fee and invoice.gross > inquiry.shown_fee:
        raise Refusal(
            "The fee has risen since the customer was shown {amount} €. Please waive it.",
            amount=inquiry.shown_fee,
        )
    paragraphs = [
        Message(
            "Meter {meter} has passed the test: it counts within the legal limits.",
            meter=meter_of(inquiry).number,
        ),
        Message(
            "The test costs {amount} €: see invoice {number}.",
            amount=invoice.gross,
            number=invoice.number,
        )
        if invoice
        else Message("We charge nothing for the test."),
    ]
    return deciding.conclude(inquiry, Outcome.PASSED, paragraphs, by=by, now=now)


@transaction.atomic
def failed(
    inquiry: Inquiry, *, error_percent: Decimal, since: date | None, by: User, now: datetime
) -> Post:
    """`error_percent` is what the meter counted too much."""
    inquiry = deciding.undecided(inquiry)
    meter = meter_of(inquiry)
    context = BillingContext.on(timezone.localdate(now), by_id=by.pk)
    bills = rebilling.after_failed_test(
        meter, error_percent=error_percent, since=since, occasion=context
    )
    own = [bill.invoice.number for bill in bills if bill.supply_id == inquiry.supply_id]
    paragraphs = [
        Message(
            "The test of meter {meter} found an error of {percent} %.",
            meter=meter.number,
            percent=error_percent,
        ),
        Message("We have corrected your bills: see {numbers}.", numbers=", ".join(own))
        if own
        else Message("Your next bill will allow for it."),
        Message("We charge nothing for the test."),
    ]
    return deciding.conclude(inquiry, Outcome.FAILED, paragraphs, by=by, now=now)


def _supply(inquiry: Inquiry) -> Supply:
    if inquiry.kind != Kind.METER_TEST or inquiry.supply is None:
        raise Refusal("This request cannot end that way.")
    return inquiry.supply
