"""Quarter hours, numbered from the Unix epoch so that offsets and clock changes drop out."""

from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache

from portal.rules.periods import BERLIN, DAY

QUARTER_HOUR = timedelta(minutes=15)
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
USUAL = 96  # in a day on which the clock does not change


def quarter_at(instant: datetime) -> int:
    return (instant - EPOCH) // QUARTER_HOUR


def first_quarter(day: date) -> int:
    return quarter_at(datetime.combine(day, time.min, BERLIN))


@lru_cache(maxsize=4096)
def quarters_of(day: date) -> range:
    return range(first_quarter(day), first_quarter(day + DAY))


def wall_clock(quarter: int) -> datetime:
    return (EPOCH + quarter * QUARTER_HOUR).astimezone(BERLIN)


def stamp(quarter: int) -> str:
    """With its offset, since one hour in autumn comes twice."""
    return wall_clock(quarter).isoformat(timespec="minutes")
