"""From a German wall clock to instants, over both clock changes."""

from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, timedelta

from portal.rules.periods import BERLIN
from portal.rules.quarters import QUARTER_HOUR


def day_closed_by(instant: datetime) -> date:
    """The German day of a reading. One at midnight closes the day before."""
    return (instant - timedelta(seconds=1)).astimezone(BERLIN).date()


def on_the_wall(instant: datetime) -> str:
    return f"{instant.astimezone(BERLIN):%d.%m.%Y %H:%M}"


def starts(stamps: Iterable[datetime], *, ends: bool = False) -> Iterator[datetime | None]:
    """The UTC start for each stamp in order, or None for a time that spring skips.

    With `ends`, a stamp is the end of its quarter hour. In autumn an hour comes twice: a stamp is
    in winter time if it was seen before, or once the clock has stepped back.
    """
    shift = QUARTER_HOUR if ends else timedelta()
    taken: set[datetime] = set()
    stepped_back_on = previous = None
    for stamp in stamps:
        if stamp.tzinfo or stamp.hour not in (2, 3):
            yield stamp.replace(tzinfo=stamp.tzinfo or BERLIN).astimezone(UTC) - shift
            continue
        if previous and stamp < previous:
            stepped_back_on = stamp.date()
        previous = stamp
        # The quarter hour before a change ends at 02:00 for some senders and at 03:00 for others.
        options = sorted({end - shift for end in _instants(stamp)} | _instants(stamp - shift))
        if stepped_back_on == stamp.date():
            options = options[-1:]
        unused = [option for option in options if option not in taken] or options
        taken.update(unused[:1])
        yield unused[0] if unused else None


def _instants(wall: datetime) -> set[datetime]:
    """When German clocks show this time: mostly once, but also never or twice."""
    early, late = (wall.replace(tzinfo=BERLIN, fold=fold).astimezone(UTC) for fold in (0, 1))
    return {early, late} if early <= late else set()
