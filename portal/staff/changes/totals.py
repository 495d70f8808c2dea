"""What a price change comes to in a year, over all its contracts."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from math import ceil

from django.utils.translation import gettext as _

from portal.journeys.changes.planning import Plan, Planner
from portal.rules import money
from portal.staff.frame.blocks import Block, Facts, Notice
from portal.staff.frame.cells import Euros

MOST_PRICED = 100  # more would keep the page waiting


def of_draft(planner: Planner) -> Iterator[Block]:
    """Exact for a small tariff. For a large one, projected from evenly spread contracts."""
    ids = list(planner.candidates().prefetch_related(None).values_list("pk", flat=True))
    if not (ids and planner.change.is_about_prices):
        return
    sample = ids[:: ceil(len(ids) / MOST_PRICED)]
    plans = map(planner.plan, planner.candidates().filter(pk__in=sample))
    effects = [effect for plan in plans if isinstance(plan, Plan) for effect in plan.effects]

    def total(amounts: Iterator[Decimal]) -> Decimal:
        return money.cents(Fraction(sum(amounts, money.ZERO)) * len(ids) / len(sample))

    before = total(effect.before.yearly for effect in effects)
    after = total(effect.after.yearly for effect in effects)
    yield Facts(
        _("All contracts together, with VAT"),
        [
            (_("A year, before"), Euros(before)),
            (_("A year, after"), Euros(after)),
            (_("Difference"), Euros(after - before)),
        ],
    )
    if len(sample) < len(ids):
        words = _("These totals are an estimate, projected from {some} of {all} contracts.")
        yield Notice(words.format(some=len(sample), all=len(ids)))
