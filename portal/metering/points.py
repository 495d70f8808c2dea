from django.db.models import Q

from portal.metering import meters
from portal.metering.models import Meter, SupplyPoint
from portal.rules.messages import Refusal


def find_or_add(point: SupplyPoint, meter: Meter) -> Meter:
    """The meter on file for what a customer described with these two unsaved rows."""
    same = Q(postcode=point.postcode, meters__number=meter.number)
    if point.malo_id:
        same |= Q(malo_id=point.malo_id)
    known = SupplyPoint.objects.filter(same).first()
    if known is None:
        point.save()
        meter.point = point
        return meters.install(meter)
    present = known.meters.get(removed_date=None)
    if (present.number, present.kind) != (meter.number, meter.kind):
        raise Refusal(
            "This supply point has meter {meter} ({kind}) on file. "
            "Correct the details, or enter the meter exchange first.",
            meter=present.number,
            kind=present.get_kind_display(),
        )
    if point.malo_id and not known.malo_id:
        known.malo_id = point.malo_id
        known.save()
    return present
