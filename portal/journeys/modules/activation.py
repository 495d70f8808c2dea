"""From the day that a module or an exemption counts, the bill and the instalment follow it."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from portal.billing import forecasts, rebilling
from portal.billing.models import Hindsight
from portal.contracts import cases, succession
from portal.contracts.models import Supply
from portal.journeys.modules import eligibility
from portal.ledger import instalments
from portal.rules.messages import Message, Refusal
from portal.rules.periods import DAY
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import Module


def require_possible(supply: Supply, module: str, day: date) -> None:
    eligibility.require(supply, module, day)
    if later := supply.modules.filter(valid_from__gt=day).last():
        raise Refusal(
            "“{module}” applies from {day}. Please choose a later day.",
            module=Module(later.module).label,
            day=later.valid_from,
        )
    if supply.module_on(day) == module:
        raise Refusal("“{module}” already applies on {day}.", module=Module(module).label, day=day)


def activate(supply: Supply, module: str, day: date, *, today: date) -> instalments.Schedule | None:
    """Returns the new instalments, if they change. The caller holds the lock, and tells of them."""
    require_possible(supply, module, day)
    was_by_quarter_hours = supply.is_by_quarter_hours(day)
    if (
        day < supply.period_first_date
        and module == Module.TIME_VARIABLE
        and not was_by_quarter_hours
    ):
        raise Refusal(
            "The days until {day} have been billed from readings, which Module 3 cannot use.",
            day=supply.period_first_date - DAY,
        )
    schedule = repriced(
        supply,
        lambda: supply.modules.update_or_create(valid_from=day, defaults={"module": module}),
        day=day,
        today=today,
    )
    for later in succession.at_meter(supply).filter(first_date__gt=day, pk__gt=supply.pk):
        later.modules.update_or_create(valid_from=later.first_date, defaults={"module": module})
        later.reopen_period()
        forecasts.outdate(later)
    Hindsight.objects.filter(supply=supply).update(module="")
    reason = Message("“{module}” applies from {day}.", module=Module(module).label, day=day)
    rebilling.look_again(succession.at_meter(supply), since=day, reason=reason, today=today)
    return schedule


def repriced(
    supply: Supply, change: Callable[[], object], *, day: date, today: date
) -> instalments.Schedule | None:
    """Makes the change, and moves the instalment by as much, so a chosen margin stays."""
    catalog = Catalog()
    before = _instalment(supply, day, catalog)
    change()
    supply = Supply.objects.in_full().get(pk=supply.pk)
    supply.reopen_period()
    forecasts.outdate(supply)
    difference = _instalment(supply, day, catalog) - before
    plan = instalments.present(supply)
    not_before = max(day, supply.contract.due_date(today=today))
    if not (plan and difference and plan.items.filter(due_date__gte=not_before).exists()):
        return None
    if not_before > (supply.period_last_date or date.min):
        return None  # the next bill plans them
    amount = max(plan.amount + difference, Decimal("1.00"))
    return instalments.plan(supply, amount, not_before=not_before, today=today)


def _instalment(supply: Supply, first: date, catalog: Catalog) -> Decimal:
    return instalments.advised(supply, cases.coming_year(supply, first=first, catalog=catalog))
