"""Word why a bill is estimated (§40a(2) EnWG), alike for the bill, its page and its mail."""

from dataclasses import dataclass
from datetime import timedelta

from portal.rules.bill import Bill
from portal.rules.messages import Message

# After a reading this close to the period's end, the bill does not ask for another.
RECENT = timedelta(days=31)


@dataclass(frozen=True, kw_only=True)
class Notice:
    heading: Message
    reason: Message
    wants_reading: bool


def notice(result: Bill) -> Notice | None:
    """Return what a bill says about its estimate, or None if it is not estimated."""
    if not result.estimated:
        return None
    period = result.period
    since = min((estimate.since for estimate in result.estimates), default=None)
    if since is None or since not in period:
        return Notice(
            heading=Message("Your consumption is estimated."),
            reason=Message("We had no usable meter reading for {day} or later.", day=period.last),
            wants_reading=True,
        )
    return Notice(
        heading=Message("Only the time after {day} is estimated.", day=since),
        reason=Message(
            "The latest reading is from that day, and the bill runs to {day}.", day=period.last
        ),
        wants_reading=period.last - since > RECENT,
    )
