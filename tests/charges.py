"""Changes to the demo supplier's levies and grid charges."""

from decimal import Decimal

from portal.contracts.models import Change
from portal.tariffs.models import Charge, ChargeRate


def set_rate(code, net, day):
    """From that day on in the town, also for the later years that are already entered."""
    charge = Charge.objects.get(code=code)
    area = charge.rates.order_by("pk").first().grid_area
    charge.rates.filter(valid_from__gte=day, grid_area=area).delete()
    years = range(day.year + 1, 2028) if charge.is_yearly else ()
    for first in (day, *(day.replace(year, 1, 1) for year in years)):
        ChargeRate.objects.create(charge=charge, grid_area=area, valid_from=first, net=Decimal(net))


def passed_through_rise(tariff, day):
    return Change.objects.create(
        kind="passed_through_rise", tariff=tariff, wished_date=day, reason="…"
    )
