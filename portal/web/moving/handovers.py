"""The readings of the days on which the keys change hands."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Q

from portal.contracts import succession
from portal.contracts.models import Move, Supply
from portal.metering.models import Reading
from portal.rules.periods import DAY


@dataclass(frozen=True)
class Handover:
    supply: Supply
    day: date

    @property
    def is_read(self) -> bool:
        """A reading on a supply's first day is kept as that of the evening before."""
        days = [self.day - DAY, self.day] if self.day == self.supply.first_date else [self.day]
        return Reading.objects.filter(
            # Each party gives its own.
            Q(reported_by=None) | Q(reported_by=self.supply.contract.customer_id),
            meter__point=self.supply.point_id,
            date__in=days,
            status__in=Reading.ACCEPTED_OR_QUERIED,
        ).exists()


def of(move: Move) -> dict[str, Handover]:
    """By the word that stands for each in its page's address."""
    left = (
        succession.supplies(move.contract)
        .filter(first_date__lte=move.move_out_date)
        .exclude(last_date__lt=min(move.move_out_date, move.last_date))
    )
    found = {
        f"alt-{supply.pk}": Handover(supply, supply.day_or_last(move.move_out_date))
        for supply in left
        if not (move.new_supply and supply.point_id == move.new_supply.point_id)
    }
    if move.new_supply:
        found["neu"] = Handover(move.new_supply, move.move_in_date or move.move_out_date + DAY)
    return found
