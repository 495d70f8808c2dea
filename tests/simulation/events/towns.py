"""What concerns all lives of a town. These events are given the office."""

from decimal import Decimal

from dateutil.relativedelta import relativedelta

from portal.billing import rebilling
from portal.journeys.changes import planning
from portal.tariffs.models import ChargeRate, Tariff
from tests import world
from tests.simulation.events.kinds import event
from tests.simulation.resident import needed


@event(4, among="town", tariff=("zuhause", "zuhause", "natur", "flex", "waerme", "gewerbe"))
def price_rise(office, tariff):
    tariff, today = Tariff.objects.get(slug=tariff), office.town.today
    wished_date = today + relativedelta(months=3, day=1)
    needed(not tariff.sheets.filter(valid_from__gte=wished_date).exists())
    planning.release(world.price_rise(tariff, wished_date), today=today)


@event(2, among="town", kind=("levy", "grid"), cents=("-0.2", "0.02", "1.5"), years_ago=(0, 1))
def replaced_rate(office, kind, cents, years_ago):
    town = office.town
    rates = ChargeRate.objects.filter(
        valid_from__year=town.today.year - years_ago, withdrawn_at=None
    )
    rates = rates.filter(
        **{"charge__kind": kind} if kind == "levy" else {"charge__code": "grid-energy"}
    )
    rate = needed(rates.filter(net__gt=0).order_by("charge", "grid_area").first())
    rebilling.replace_rate(rate, net=rate.net + Decimal(cents), now=town.now)


@event(2, among="town")
def discarded_file(office):
    needed(office.file)
    office.discard()
