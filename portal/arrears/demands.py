"""Send a dunning letter and record it as a step. Callers hold the contract's lock."""

from datetime import date

from portal.arrears import case_status, letters, steps
from portal.arrears.models import Step
from portal.arrears.position import Position


def make(
    position: Position,
    kind: Step.Kind,
    demand: letters.Demand,
    *,
    by_post: bool = True,
    named_date: date | None = None,
    level: int | None = None,
    by_id: int | None,
) -> Step:
    """Send the demand, record its step, and update the case."""
    document = letters.send(position, demand, by_post=by_post)
    step = steps.record(
        position,
        kind,
        document=document,
        named_date=named_date,
        level=level,
        points=demand.points,
        by_id=by_id,
    )
    case_status.refresh(position)
    return step
