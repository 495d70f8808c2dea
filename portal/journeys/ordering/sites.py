"""Finds the supply point that an order means, or puts a new one on file."""

from django.db.models import Q

from portal.contracts.models import Order
from portal.metering import meters, readings
from portal.metering.models import Device, DeviceFacts, Meter, Reading, SupplyPoint
from portal.rules.messages import Refusal


def point_for(order: Order) -> SupplyPoint:
    point = _known_point(order) or _new_point(order)
    meter = point.meters.get(removed_date=None)
    if meter.number != order.meter_number or set(meter.roles) != set(order.yearly_kwh):
        raise Refusal(
            "This supply point has meter {meter} ({kind}) on file. "
            "Correct the order, or enter the meter exchange first.",
            meter=meter.number,
            kind=meter.get_kind_display(),
        )
    if order.malo_id and not point.malo_id:
        point.malo_id = order.malo_id
        point.save()
    if not point.devices.filter(removed_date=None).exists():
        for device in order.devices.all():
            facts = {field.name: getattr(device, field.name) for field in DeviceFacts._meta.fields}
            Device.objects.create(point=point, **facts)
    day = order.reading_date
    # A reading that someone else has been billed on is not for an order form to overrule.
    if day and order.reading_values and not readings.accepted(meter).filter(date__gte=day).exists():
        reading = Reading(meter=meter, date=day, source=Reading.Source.CUSTOMER)
        readings.store(reading, order.reading_values)
    return point


def _known_point(order: Order) -> SupplyPoint | None:
    same = Q(postcode=order.postcode, meters__number=order.meter_number)
    if order.malo_id:
        same |= Q(malo_id=order.malo_id)
    return SupplyPoint.objects.filter(same).first()


def _new_point(order: Order) -> SupplyPoint:
    point = SupplyPoint.objects.create(
        street=order.street,
        postcode=order.postcode,
        city=order.city,
        malo_id=order.malo_id,
        grid_area=order.grid_area,
        arrangement=order.arrangement,
        concession=order.site.concession,
        concession_nt=order.site.concession_nt,
    )
    meters.install(Meter(point=point, number=order.meter_number, kind=order.meter_kind))
    return point
