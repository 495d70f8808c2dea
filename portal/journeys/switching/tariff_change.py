"""A customer moves to another tariff: a new contract follows the old one without a break."""

import uuid
from datetime import date, datetime

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from portal.contracts import cases, locking, succession
from portal.contracts.models import Contract, Move, Order, Supply
from portal.journeys.ordering import deciding, placing
from portal.journeys.supplies import closing
from portal.metering import meters
from portal.rules import deadlines
from portal.rules.messages import Refusal
from portal.rules.periods import DAY
from portal.supplier.models.figures import Use
from portal.tariffs import offers
from portal.tariffs.catalog import Catalog
from portal.tariffs.models import Tariff
from portal.tariffs.quotes import Quote


def start_date(contract: Contract, *, today: date) -> date:
    """After any term that still binds, else on the first of a month after the withdrawal period."""
    agreement = contract.agreement_on(today)
    earliest_date = placing.earliest_start(wait_for_withdrawal=agreement.is_consumer, today=today)
    supplies = contract.supplies.exclude(last_date__lt=F("first_date")) or contract.supplies.all()
    moved_in_date = max(supply.first_date for supply in supplies)
    # Nor does it start while a home that is being left is still supplied.
    left_date = max((each.last_date for each in supplies if each.last_date), default=date.min)
    not_before = max(earliest_date, moved_in_date + DAY, left_date + DAY)
    return deadlines.tariff_change_start(agreement, not_before=not_before)


def choices(contract: Contract, *, today: date) -> list[offers.Offer]:
    supply, day = _only_supply(contract), start_date(contract, today=today)
    site, expected = cases.site_on(supply, day), supply.expected_by_register()
    need = offers.Need(
        site=site,
        yearly_kwh={role: expected[role] for role in site.roles},
        is_business=not contract.customer.is_consumer,
        start_date=day,
    )
    present = contract.tariff_on(day)
    uses = [present.use, Use.HOUSEHOLD, Use.BUSINESS]
    if supply.point.devices.filter(removed_date=None).exists():
        uses.append(Use.DEVICE)
    return [offer for offer in offers.offers_for(need, uses=uses) if offer.tariff != present]


def staying(contract: Contract, *, today: date) -> Quote:
    """The same year as in the offers, in the present tariff."""
    first = start_date(contract, today=today)
    return cases.coming_year(_only_supply(contract), first=first, catalog=Catalog())


@transaction.atomic
def change(contract: Contract, tariff: Tariff, *, now: datetime) -> Contract:
    """The old contract gets its final bill. Withdrawing from the new one brings it back."""
    today, contract = timezone.localdate(now), locking.locked_contract(contract)
    offer = next((each for each in choices(contract, today=today) if each.tariff == tariff), None)
    if offer is None:
        raise Refusal("“{tariff}” is not open to this contract.", tariff=str(tariff))
    supply, day = _only_supply(contract), offer.quote.bill.period.first
    point, meter = supply.point, meters.in_place(supply.point, day)
    order = Order(
        key=uuid.uuid4(),
        mandate=contract.usable_mandate,
        street=point.street,
        postcode=point.postcode,
        city=point.city,
        grid_area=point.grid_area,
        malo_id=point.malo_id,
        meter_number=meter.number,
        meter_kind=meter.kind,
        arrangement=point.arrangement,
        module=supply.module_on(day),
        expected_kwh=supply.expected_kwh,
        expected_kwh_nt=supply.expected_kwh_nt,
        occasion=Order.Occasion.SWITCH,
        wished_start_date=day,
    )
    application = placing.Application(tariff=tariff, order=order, customer=contract.customer)
    placing.record(application, offer, now=now)
    order.status = Order.Status.OPEN
    order.save()
    closing.end_contract(contract, day - DAY, today=today, tell_grid=False)
    return deciding.confirm(order, by=None, now=now, follows=contract)


def _only_supply(contract: Contract) -> Supply:
    if contract.end_date:
        raise Refusal("The contract already ends on {day}.", day=contract.end_date)
    if succession.moves(contract).filter(status=Move.Status.TO_CHECK).exists():
        raise Refusal("You have already reported a move, and we are seeing to it.")
    supplies = list(Supply.objects.in_full().filter(contract=contract, last_date=None))
    if len(supplies) != 1:
        raise Refusal(
            "This contract covers several meters. Write to us, and we will change it for you."
        )
    return supplies[0]
