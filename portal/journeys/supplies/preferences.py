"""What a customer has chosen for one supply holds for the supply that carries it on."""

from datetime import date

from portal.billing import cycles
from portal.contracts.models import Supply


def pass_on(old: Supply, new: Supply, *, today: date) -> None:
    """Give a saved supply the wishes and billing cycle of another, and at one meter its modules."""
    for name, value in old.wishes().items():
        setattr(new, name, value)
    if new.point_id == old.point_id:
        first_date = max(old.first_date, new.first_date)
        later = old.modules.filter(valid_from__gt=first_date).values_list("valid_from", flat=True)
        for day in [first_date, *later]:
            if (module := old.module_on(day)) != new.module_on(day):
                new.modules.update_or_create(valid_from=day, defaults={"module": module})
    cycles.pass_on(old, new, today=today)
