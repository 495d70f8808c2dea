"""What a price change comes to in a year, over all its contracts."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from math import ceil

from django.utils.translation import gettext as _

from portal.journeys.changes import effects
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
    priced = [effect for plan in plans if isinstance(plan, Plan) for effect in plan.effects]

    def totals(figure: str) -> list[Decimal]:
        sums = effects.total(priced, figure)
        return [money.cents(Fraction(amount) * len(ids) / len(sample)) for amount in sums]

    def difference(figure: str) -> Euros:
        before, after = totals(figure)
        return Euros(after - before)

    before, after = totals("yearly")
    yield Facts(
        _("All contracts together, with VAT"),
        [
            (_("A year, before"), Euros(before)),
            (_("A year, after"), Euros(after)),
            (_("Difference"), difference("yearly")),
        ],
    )
    yield Facts(
        _("The difference without VAT, as the letters split it"),
        [
            (_("Change in taxes, levies and charges"), difference("charges")),
            (_("Change in our own share"), difference("suppliers_share")),
        ],
    )
    if len(sample) < len(ids):
        words = _("These totals are an estimate, projected from {some} of {all} contracts.")
        yield Notice(words.format(some=len(sample), all=len(ids)))
