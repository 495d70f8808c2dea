"""What a move does to a contract, by its terms and by §41b(5) EnWG."""

from dataclasses import dataclass
from datetime import date

from portal.rules.deadlines.cancellation import end_for_cause, next_end
from portal.rules.deadlines.counting import after
from portal.rules.periods import Span, Unit
from portal.rules.terms import Agreement, MoveRule

HOUSEHOLD_NOTICE = Span(6, Unit.WEEKS)
TIME_TO_OFFER = Span(2, Unit.WEEKS)


@dataclass(frozen=True, kw_only=True)
class Move:
    continues: bool  # at the new address
    last_date: date  # of supply at the old address
    # A household that would rather leave is held only by an offer of the same terms.
    offer_by_date: date | None = None
    end_without_offer_date: date | None = None


def move(
    agreement: Agreement, *, received_date: date, move_out_date: date, inside_area: bool
) -> Move:
    """A late report counts, but supply is never backdated."""
    terms, state = agreement.terms, agreement.state
    soonest = end_for_cause(agreement, received_date=received_date, wished_date=move_out_date)
    other_ways_out = [
        next_end(agreement, received_date=received_date, wished_date=move_out_date).end_date
    ]
    if agreement.is_household:
        other_ways_out.append(after(received_date, HOUSEHOLD_NOTICE, state=state))

    if not (inside_area and terms.move == MoveRule.CONTINUES_INSIDE):
        by_terms = (
            after(received_date, terms.move_notice, state=state) if terms.move_notice else soonest
        )
        return Move(continues=False, last_date=max(soonest, min(by_terms, *other_ways_out)))
    if not agreement.is_household:
        return Move(continues=True, last_date=soonest)
    return Move(
        continues=True,
        last_date=soonest,
        offer_by_date=after(received_date, TIME_TO_OFFER, state=state),
        end_without_offer_date=max(soonest, min(other_ways_out)),
    )
