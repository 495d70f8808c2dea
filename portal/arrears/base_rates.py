"""Read the base rates (§247 BGB), and warn staff when the next one is missing."""

from datetime import date, timedelta

from django.db import transaction

from portal.arrears.models import BaseRate
from portal.rules.arrears.interest import BaseRates, half_year
from portal.rules.messages import Message
from portal.rules.periods import DAY
from portal.supplier import worklist

LOOK_AHEAD = timedelta(days=14)


def on_file() -> BaseRates:
    return dict(BaseRate.objects.values_list("valid_from", "percent"))


@transaction.atomic
def put_on_worklist(today: date) -> None:
    """Put each missing base rate on the worklist, attached to the rate before the gap."""
    rates, horizon = on_file(), today + LOOK_AHEAD
    following = {rate: half_year(rate.valid_from).last + DAY for rate in BaseRate.objects.all()}
    gaps = {rate: day for rate, day in following.items() if day not in rates and day <= horizon}
    worklist.close_except(worklist.Kind.MISSING_DATA, BaseRate, keep=gaps)
    for rate, day in gaps.items():
        cause = Message(
            "The base rate from {day} is missing. Interest from that day on waits for it.", day=day
        )
        worklist.add(worklist.Kind.MISSING_DATA, rate, cause=cause, due_date=day)
