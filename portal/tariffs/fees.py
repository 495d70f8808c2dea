from datetime import date

from portal.tariffs.models import Fee, Tariff


def fee_on(tariff: Tariff, kind: Fee.Kind, day: date) -> Fee | None:
    """None if the tariff's schedule does not know this fee, so that none may be charged."""
    fees = Fee.objects.filter(schedule__tariff=tariff, kind=kind, valid_from__lte=day)
    return fees.order_by("valid_from").last()
