"""Takes lives and events out of a plan for as long as its fault stays."""

from dataclasses import replace

from tests.simulation.town import live


def shrink(plan, fault):
    """Return the smallest plan found that shows this kind of fault, and the fault as it shows."""
    last_date = fault.day
    plan = replace(plan, last_date=last_date)
    plan = plan.with_events(
        {e.number for each in (plan, *plan.lives) for e in each.events if e.date <= last_date}
    )

    def shows(candidate):
        nonlocal fault
        faults = live(candidate).faults if candidate.lives else []
        same = [each for each in faults if each.kind == fault.kind]
        fault = same[0] if same else fault
        return bool(same)

    if fault.life and shows(alone := plan.with_lives({fault.life})):
        plan = alone
    else:
        numbers = [life.number for life in plan.lives]
        plan = plan.with_lives(fewest(numbers, lambda kept: shows(plan.with_lives(kept))))
    return plan.with_events(
        fewest(plan.event_numbers, lambda kept: shows(plan.with_events(kept)))
    ), fault


def fewest(parts, suffice):
    """Drop halves, then quarters and so on, while the rest suffices."""
    size = len(parts)
    while size := min(size, len(parts)):
        for dropped in [parts[start : start + size] for start in range(0, len(parts), size)]:
            rest = [part for part in parts if part not in dropped]
            if suffice(rest):
                parts = rest
        size //= 2
    return parts
