"""Puts the supply point that an order describes on file."""

from portal.contracts.models import Order
from portal.metering import points, readings
from portal.metering.models import Device, Meter, Reading, SupplyPoint


def point_for(order: Order) -> SupplyPoint:
    described = SupplyPoint(
        street=order.street,
        postcode=order.postcode,
        city=order.city,
        malo_id=order.malo_id,
        grid_area=order.grid_area,
        arrangement=order.arrangement,
        concession=order.site.concession,
        concession_nt=order.site.concession_nt,
    )
    meter = points.find_or_add(described, Meter(number=order.meter_number, kind=order.meter_kind))
    point = meter.point
    if not point.devices.filter(removed_date=None).exists():
        for device in order.devices.all():
            Device.objects.create(point=point, **device.facts())
    day = order.reading_date
    # A reading that someone else has been billed on is not for an order form to overrule.
    if day and order.reading_values and not readings.accepted(meter).filter(date__gte=day).exists():
        reading = Reading(meter=meter, date=day, source=Reading.Source.CUSTOMER)
        readings.store(reading, order.reading_values)
    return point
