"""The base rates on file, and the warning that the next one is wanted."""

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
    """The item hangs on the rate after which the gap begins."""
    rates, horizon = on_file(), today + LOOK_AHEAD
    for rate in BaseRate.objects.all():
        next_date = half_year(rate.valid_from).last + DAY
        if next_date in rates or next_date > horizon:
            worklist.close(worklist.Kind.MISSING_DATA, rate)
        else:
            cause = Message(
                "The base rate from {day} is missing. Interest from that day on waits for it.",
                day=next_date,
            )
            worklist.add(worklist.Kind.MISSING_DATA, rate, cause=cause, due_date=next_date)
