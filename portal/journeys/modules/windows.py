"""What follows when staff enter or correct a grid operator's Module 3 windows."""

from datetime import date

from portal.billing import rebilling
from portal.contracts.models import Supply
from portal.rules.messages import Message
from portal.tariffs import gaps
from portal.tariffs.choices import Module
from portal.tariffs.models import ModuleSheet


def after_change(sheet: ModuleSheet, *, today: date) -> int:
    """Returns how many supplies' bills will be looked at again."""
    gaps.put_on_worklist(today)
    timed = Supply.objects.filter(
        point__grid_area=sheet.grid_area, modules__module=Module.TIME_VARIABLE
    )
    reason = Message("The Module 3 windows for {year} have been corrected.", year=sheet.year)
    return rebilling.look_again(timed, since=date(sheet.year, 1, 1), reason=reason, today=today)
