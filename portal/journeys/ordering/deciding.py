"""Staff confirm or decline an order."""

from datetime import date, datetime

from django.db import transaction
from django.utils import timezone

from portal.contracts import cases, market, signing
from portal.contracts.models import Contract, Order, Supply
from portal.customers import inbox, mandates
from portal.customers.models import User
from portal.documents.notes import Note
from portal.journeys.ordering import confirmation, placing, sites
from portal.journeys.supplies import preferences
from portal.ledger import instalments
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal
from portal.supplier import worklist
from portal.supplier.models import Supplier
from portal.tariffs.catalog import Catalog


def start_date_for(order: Order, *, today: date) -> date:
    """The first day of supply if the order is confirmed today."""
    earliest_date = deadlines.earliest_start(
        concluded_date=today,
        state=Supplier.get().state,
        wait_for_withdrawal=order.customer.is_consumer and not order.wants_early_start,
    )
    return placing.start_not_before(order, earliest_date)


@transaction.atomic
def confirm(
    order: Order,
    *,
    by: User | None,
    now: datetime,
    start_date: date | None = None,
    follows: Contract | None = None,
) -> Contract:
    """The contract arises with this confirmation, on the versions that the order agreed to."""
    today = timezone.localdate(now)
    order = _decide(order, Order.Status.CONFIRMED, by=by, now=now)
    earliest_date = start_date_for(order, today=today)
    if start_date and start_date < earliest_date:
        raise Refusal("Supply cannot start before {day}.", day=earliest_date)
    signing.require_near(start_date or earliest_date, today=today)
    contract = _sign(order, start_date=start_date or earliest_date, follows=follows, today=today)
    supply = Supply(
        contract=contract,
        point=sites.point_for(order),
        first_date=contract.start_date,
        expected_kwh=order.expected_kwh,
        expected_kwh_nt=order.expected_kwh_nt,
    )
    signing.begin(supply, module=order.module)
    sites.take_reading(order, supply, today=today)
    signing.note_missing_opening_reading(supply)
    if follows is None:
        market.announce_start(supply, today=today)
    elif earlier := follows.supplies.filter(point=supply.point).last():
        preferences.pass_on(earlier, supply, today=today)
    if order.gives_power_of_attorney:
        market.cancel_old_contract(supply, today=today)
    catalog = Catalog()
    quote = cases.coming_year(supply, first=supply.first_date, catalog=catalog)
    schedule = instalments.plan(supply, quote.instalment, today=today)
    confirmation.send(order, supply, quote=quote, schedule=schedule, catalog=catalog, today=today)
    return contract


@transaction.atomic
def decline(order: Order, *, reason: str, by: User | None, now: datetime) -> None:
    """The customer reads the reason."""
    today = timezone.localdate(now)
    order = _decide(order, Order.Status.DECLINED, by=by, now=now, reason=reason)
    if order.mandate and not order.mandate.revoked_date:
        mandates.revoke(order.mandate, today=today)
    note = Note(
        subject=Message("We cannot accept your order {number}", number=order.number),
        paragraphs=[
            Message("We are sorry that we cannot supply you at {address}.", address=order.address),
            reason,
            Message("No contract was made, and we will not debit anything for this order."),
        ],
    )
    inbox.write(order.customer, note, reference=order.number, today=today, also_by_email=True)


def _decide(
    order: Order, status: Order.Status, *, by: User | None, now: datetime, reason: str = ""
) -> Order:
    order = Order.objects.select_for_update().get(pk=order.pk)
    if order.status != Order.Status.OPEN:
        raise Refusal(
            "Order {number} cannot be decided. Its status is: {status}.",
            number=order.number,
            status=Order.Status(order.status).label,
        )
    order.status, order.decided_by, order.decided_at, order.decline_reason = status, by, now, reason
    order.save()
    worklist.close(worklist.Kind.ORDER, order, by=by)
    return order


def _sign(order: Order, *, start_date: date, follows: Contract | None, today: date) -> Contract:
    customer = order.customer
    contract = Contract(
        customer=customer,
        order=order,
        follows=follows,
        concluded_date=today,
        start_date=start_date,
        first_term_end_date=deadlines.first_term_end(
            order.terms.as_rules(),
            concluded_date=today,
            start_date=start_date,
            is_consumer=customer.is_consumer,
        ),
        is_household=signing.is_household(customer, order.expected_kwh + order.expected_kwh_nt),
        mandate=order.mandate,
    )
    if follows:
        contract.instalment_day = follows.instalment_day
    return signing.sign(contract, sheet=order.sheet, terms=order.terms)
