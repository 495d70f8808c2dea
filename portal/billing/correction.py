"""Decide which bills a correction redoes. They follow the meter, across contracts and customers.

A state that a bill worked out is on file for as long as an unreversed bill opens or closes with
it. A correction withdraws these states from its first wrong bill on, and goes along the meter.
Each supply whose opening state then comes out differently is redone too. The others get their
states back.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date
from itertools import groupby

from django.db import transaction

from portal.billing import drafting, states
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill
from portal.billing.reissuing import Correction, cancel_bills
from portal.contracts import locking
from portal.contracts.models import Supply
from portal.documents.models import Document
from portal.metering import readings
from portal.metering.models import Reading, SupplyPoint
from portal.rules import deadlines
from portal.rules.messages import Message, Refusal


@transaction.atomic
def correct(
    supply: Supply, *, since: date, reason: Message, occasion: BillingContext
) -> list[Bill]:
    """Redo the bill that covers `since` and all after it, as each opens where the last closed."""
    locking.lock_contracts_at(supply.point)
    wrong = Bill.objects.unreversed_of(supply).filter(last_date__gte=since)
    if not wrong:
        raise Refusal("No bill covers {day} or a later day.", day=since)
    return along_meter(supply.point, wrong, reason=reason, context=occasion)


def after_reading(reading: Reading, *, context: BillingContext) -> list[Bill]:
    """Redo the bills that a newly accepted reading proves wrong. Callers hold the point's locks."""
    point, day = reading.meter.point, reading.date
    undercut = [
        row.date for row in readings.undercut(reading.meter, day, readings.values_of(reading))
    ]
    since = min([day, *undercut])
    wrong = [
        bill
        for bill in Bill.objects.unreversed_at(point).filter(last_date__gte=since)
        if (day in bill.period or bill.opening_date in undercut or bill.last_date in undercut)
        and not bill.supply.is_by_quarter_hours(bill.first_date)
    ]
    reason = Message("The reason is the meter reading of {day}.", day=day)
    return along_meter(point, wrong, since=since, reason=reason, context=context)


def along_meter(
    point: SupplyPoint,
    wrong: Iterable[Bill],
    *,
    since: date = date.max,
    reason: Message,
    context: BillingContext,
) -> list[Bill]:
    """Redo the wrong bills, and all that would no longer join them. Return the new ones.

    `since` is the first day whose readings have changed, if any have. Only the customers of the
    wrong bills are told `reason`. The caller has called `locking.lock_contracts_at`.
    """
    wrong = set(wrong)
    since = min([since, *(bill.last_date for bill in wrong)])
    bills = list(Bill.objects.unreversed_at(point).filter(last_date__gte=since))
    withdrawn = states.withdraw(point, since=since, open_to_doubt=bills)
    concerned = {bill.supply.contract.customer_id for bill in wrong}
    corrections: dict[int, Correction] = {}
    has_moved = True  # whether the state before the next supply may have changed
    for supply, group in groupby(bills, lambda bill: bill.supply):
        own, supply = list(group), locking.locked_supply(supply)
        if own[0] not in wrong and _opens_elsewhere(supply, own[0], has_moved, context):
            wrong.add(own[0])
        kept, redone = _split(own, wrong)
        states.restore(withdrawn, kept)
        has_moved = False
        if redone:
            require_correctable(redone[0], today=context.today)
            customer_id = supply.contract.customer_id
            if customer_id not in corrections:
                corrections[customer_id] = (
                    Correction(reason, context)
                    if customer_id in concerned
                    else _for_next_customer(redone[0], context)
                )
            right = corrections[customer_id].redo(supply, redone)
            has_moved = states.ends_of(right[-1]).closing != states.ends_of(redone[-1]).closing
    return [bill for correction in corrections.values() for bill in correction.finish()]


def annul(supply: Supply, *, today: date, since: date = date.min) -> list[Document]:
    """Reverse a supply's bills for good. Return the reversals, for the caller to send."""
    context = BillingContext.on(today)
    bills = list(Bill.objects.unreversed_of(supply).filter(last_date__gte=since))
    reversals = cancel_bills(bills, context)
    states.withdraw(supply.point, since=supply.opening_date)
    supply.open_period_from(bills[0].first_date if since > supply.first_date else supply.first_date)
    supply.save()
    return reversals


def require_correctable(bill: Bill, *, today: date) -> None:
    """Refuse a bill that is too old to be corrected."""
    limit = deadlines.correctable_from(today)
    if bill.last_date < limit:
        raise Refusal("A correction reaches back three years, to {day}, at most.", day=limit)


def _split(bills: list[Bill], wrong: Collection[Bill]) -> tuple[list[Bill], list[Bill]]:
    """Return the bills before the first wrong one, and the rest."""
    first = next((index for index, bill in enumerate(bills) if bill in wrong), len(bills))
    return bills[:first], bills[first:]


def _opens_elsewhere(supply: Supply, bill: Bill, has_moved: bool, context: BillingContext) -> bool:
    """Return whether the bill would now open with another state than it did."""
    if supply.is_by_quarter_hours(bill.first_date):
        return False
    if not (
        has_moved or readings.accepted_at(supply.point).filter(date=bill.opening_date).exists()
    ):
        return False
    draft = drafting.draft(supply, bill.period, catalog=context.catalog)
    return states.Ends.of(draft.case).opening != states.ends_of(bill).opening


def _for_next_customer(bill: Bill, context: BillingContext) -> Correction:
    """Return a correction that tells nothing of the customer before, and earns no interest."""
    reason = Message(
        "The meter reading of {day}, with which your bill opens, has changed.",
        day=bill.opening_date,
    )
    return Correction(reason, replace(context, add_interest=None))
