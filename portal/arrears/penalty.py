"""Charge the contractual penalty, with a letter that shows how it was worked out."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from portal.arrears import letters, postings
from portal.arrears.letters import Facts
from portal.arrears.position import Position
from portal.contracts import cases
from portal.contracts.models import Supply
from portal.ledger.models import Item
from portal.rules.arrears import penalty as rules
from portal.rules.messages import Message, Refusal, in_euros
from portal.rules.periods import Period
from portal.rules.registers import Band, RegisterRole
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Unit


@transaction.atomic
def for_theft(
    supply: Supply,
    period: Period,
    *,
    kw: Decimal,
    hours: int,
    finding: str,
    today: date,
    by_id: int,
) -> Item:
    """Charge the penalty for unmetered use, from the devices' load and their hours a day."""
    position = _checked(supply, period, today)
    prices = _prices(Supply.objects.in_full().get(pk=supply.pk), period)
    facts = [
        (
            Message("Load of the devices"),
            Message("{kw} kW for {hours} hours a day", kw=kw, hours=hours),
        ),
        *(
            (
                Message("{period}", period=part),
                Message("{days} days at {price} ct/kWh net", days=part.days, price=price),
            )
            for part, price in prices
        ),
    ]
    reason = Message("Electricity was taken without being metered properly. We found:")
    amount = rules.for_theft(prices, kw=kw, hours=hours)
    return _charge(position, amount, reason, finding, facts, by_id)


@transaction.atomic
def for_false_data(
    supply: Supply, period: Period, *, shortfall: Decimal, finding: str, today: date, by_id: int
) -> Item:
    """Charge the penalty for wrong or withheld details on which the price depends.

    `shortfall` is what the right details would have cost more in the period.
    """
    position = _checked(supply, period, today)
    facts = [
        (
            Message("{period}", period=period),
            Message("Twice the {amount} € paid too little", amount=shortfall),
        )
    ]
    reason = Message("Details on which your price depends were wrong or withheld. We found:")
    return _charge(position, rules.for_false_data(shortfall), reason, finding, facts, by_id)


def _checked(supply: Supply, period: Period, today: date) -> Position:
    position = Position.locked(supply.contract, today)
    rules.require_allowed(supply.contract.terms_on(period.first).as_rules(), period)
    last_date = supply.day_or_last(today)
    if period.first < supply.first_date or period.last > last_date:
        raise Refusal(
            "The days must lie between {first} and {last}.", first=supply.first_date, last=last_date
        )
    return position


def _prices(supply: Supply, period: Period) -> list[tuple[Period, Decimal]]:
    """Return each part of the period with its day-rate price. It is net: a penalty bears no VAT."""
    catalog, kwh = Catalog(), supply.expected_kwh + supply.expected_kwh_nt
    prices: dict[date, Decimal] = {}
    for day in period:
        figures = [
            figure
            for figure in cases.prices_on(supply, day, catalog=catalog).totals
            if figure.component.unit == Unit.KWH
            and figure.component.register in (RegisterRole.ET, RegisterRole.HT)
            and figure.component.band in ("", Band.ST)
            and figure.from_kwh <= kwh
        ]
        if not prices or figures[-1].net != prices[max(prices)]:
            prices[day] = figures[-1].net
    return [(part, prices[part.first]) for part in period.cut(prices)]


def _charge(
    position: Position, amount: Decimal, reason: Message, finding: str, facts: Facts, by_id: int
) -> Item:
    contract, today = position.contract, position.today
    due_date, title = contract.due_date(today=today), Message("Contractual penalty")
    claim = postings.post(
        contract, Item.Kind.PENALTY, amount, text=title, today=today, due_date=due_date, by_id=by_id
    )
    letters.tell(
        position,
        title,
        reason,
        finding,
        Message("For this, the terms of your contract set a penalty. It bears no VAT."),
        facts=[*facts, (title, in_euros(amount))],
        closing=[letters.how_to_pay(contract, amount, due_date)],
        by_post=True,
    )
    return claim
