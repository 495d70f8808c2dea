"""Change the instalment or its due day. The confirmation letter also announces the debits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from dateutil.relativedelta import relativedelta
from django.db import transaction
from django.db.models import QuerySet
from django.utils.functional import lazy

from portal.base import text
from portal.contracts import cases, locking, post
from portal.contracts.models import Contract, Supply
from portal.documents.notes import Note
from portal.ledger import instalments, plan_notes
from portal.ledger.instalments import Schedule
from portal.ledger.models import Item, LedgerSettings
from portal.rules import money
from portal.rules.messages import Message, Refusal
from portal.tariffs.catalog import Catalog

LAST_DAY = 28  # which every month has


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """The current and the advised instalment, and the range that the customer may choose from."""

    current: Decimal
    advised: Decimal
    least: Decimal
    most: Decimal


def next_instalment(supply: Supply, *, today: date) -> Item | None:
    """Return the first instalment that is still far enough away to be changed."""
    return _changeable(supply, today=today).first()


def _changeable(supply: Supply, *, today: date) -> QuerySet[Item]:
    earliest = supply.contract.due_date(today=today)
    unpaid = Item.objects.filter(plan__supply=supply, open_amount__gt=0, under_way=0, waives=None)
    return unpaid.filter(due_date__gte=earliest)


def bounds(supply: Supply, *, today: date, offered: Decimal | None = None) -> Bounds | None:
    """Return the range for the customer's instalment, or None if none is left to change.

    It lies around the advised amount, so that many small steps lead no further than one. It widens
    to include the current amount, and one that we have `offered`.
    """
    following = next_instalment(supply, today=today)
    if following is None:
        return None
    settings = LedgerSettings.get()
    year = cases.coming_year(supply, first=following.due_date, catalog=Catalog())
    advised = instalments.advised(supply, year)
    least, most = (
        money.euros_up(Fraction(advised) * percent / 100)
        for percent in (100 - settings.lower_percent, 100 + settings.raise_percent)
    )
    current = following.amount
    return Bounds(
        current=current,
        advised=advised,
        least=min(least, current, offered or current),
        most=max(most, current, offered or current),
    )


@transaction.atomic
def choose_amount(
    supply: Supply, amount: Decimal, *, today: date, offered: Decimal | None = None
) -> Schedule:
    """Set the instalment that the customer chose. Refuse one outside the bounds."""
    locking.lock_contract(supply.contract_id)
    allowed = bounds(supply, today=today, offered=offered)
    if allowed is None:
        raise _nothing_to_change()
    if not allowed.least <= amount <= allowed.most:
        raise Refusal(
            "Here you can choose from {least} € to {most} €. For another amount, please ask us.",
            least=allowed.least,
            most=allowed.most,
        )
    return set_amount(supply, amount, today=today)


@transaction.atomic
def set_amount(supply: Supply, amount: Decimal, *, today: date) -> Schedule:
    """Set the instalment to any positive amount, and send the confirmation."""
    if amount <= 0:
        raise Refusal("An instalment is more than zero.")
    supply = locking.locked_supply(supply)
    schedule = instalments.plan(supply, money.cents(amount), is_agreed=True, today=today)
    if schedule is None or not schedule.dates:
        raise _nothing_to_change()
    _confirm(supply.contract, Message("Your new instalment"), [schedule], today=today)
    return schedule


@transaction.atomic
def set_day(contract: Contract, day: int, *, today: date) -> list[Schedule]:
    """Move the account's instalments to another day of the month, and send the confirmation.

    No instalment leaves its month, so that changing back and forth skips none.
    """
    if not 1 <= day <= LAST_DAY:
        raise Refusal("Please choose a day from 1 to {last}.", last=LAST_DAY)
    locking.lock_contract(contract.pk)
    contract.refresh_from_db()
    if day == contract.instalment_day:
        raise Refusal("Your instalments already fall due on this day.")
    for each in contract.chain():
        each.instalment_day = contract.instalment_day = day
        each.save(update_fields=["instalment_day"])
    supplies = Supply.objects.in_full().filter(contract__account=contract.account_id)
    schedules = [moved for supply in supplies for moved in _move(supply, day, today=today)]
    _confirm(contract, Message("Your new payment day"), schedules, today=today)
    return schedules


def _move(supply: Supply, day: int, *, today: date) -> list[Schedule]:
    """Plan the instalments anew. Each month keeps its amount, as before and after a price rise."""
    earliest = supply.contract.due_date(today=today)
    if day < earliest.day:
        earliest += relativedelta(months=1, day=1)
    schedules: list[Schedule] = []
    for amount, run in groupby(list(_changeable(supply, today=today)), lambda item: item.amount):
        first = max(earliest, next(run).due_date.replace(day=1))
        schedules = [
            replace(each, dates=[due for due in each.dates if due < first]) for each in schedules
        ]
        if schedule := instalments.plan(supply, amount, not_before=first, today=today):
            schedules.append(schedule)
    return [each for each in schedules if each.dates]


def _nothing_to_change() -> Refusal:
    return Refusal("No instalment is left to change before the next bill.")


def resume(supply: Supply, *, today: date) -> None:
    """Plan and announce again the instalments that were dropped."""
    plan = instalments.present(supply)
    if plan and (schedule := instalments.plan(supply, plan.amount, today=today)) and schedule.dates:
        _confirm(supply.contract, Message("Your instalments continue"), [schedule], today=today)


def follow_consumption(supply: Supply, *, catalog: Catalog, today: date) -> None:
    """Fit the instalments to the expected consumption and announce them, unless they are agreed."""
    plan = instalments.present(supply)
    if plan is None or plan.is_agreed or next_instalment(supply, today=today) is None:
        return
    year = cases.coming_year(supply, first=supply.period_first_date, catalog=catalog)
    amount = instalments.advised(supply, year)
    if amount == plan.amount:
        return
    if (schedule := instalments.plan(supply, amount, today=today)) and schedule.dates:
        why = Message(
            "After your latest bill, we expect you to use {kwh} kWh a year.",
            kwh=supply.expected_total_kwh,
        )
        _confirm(supply.contract, Message("Your new instalment"), [schedule], why, today=today)


def _days(dates: Sequence[date]) -> object:
    """Return the dates as lazy text, to be formatted in the reader's language."""
    return lazy(lambda: ", ".join(map(text.day, dates)), str)()


def _confirm(
    contract: Contract,
    subject: Message,
    schedules: Sequence[Schedule],
    *opening: Message,
    today: date,
) -> None:
    facts: list[tuple[Message, object]] = [(Message("Contract number"), contract.number)]
    for schedule in schedules:
        amount = Message(
            "{amount} € ({net} € net and {vat} € VAT at {percent} %)",
            amount=schedule.amount,
            net=schedule.net,
            vat=schedule.vat,
            percent=schedule.vat_percent.normalize(),
        )
        facts += [(Message("Each instalment"), amount), (Message("Due on"), _days(schedule.dates))]
    amounts = [
        Message("From {day}, your instalment is {amount} €.", day=each.dates[0], amount=each.amount)
        for each in schedules
    ]
    lead = Message(
        "From now on, your instalments fall due on day {day} of the month. Any that falls due "
        "before the dates below stays as it is.",
        day=contract.instalment_day,
    )
    # Only the table can keep several amounts apart, such as those of two meters.
    paragraphs = [*opening, *(amounts if len(amounts) == 1 else []), lead]
    note = Note(
        subject=subject, paragraphs=paragraphs, facts=facts, closing=plan_notes.how_paid(contract)
    )
    post.write(contract, note, today=today)
