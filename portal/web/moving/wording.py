"""What a move does and asks, in plain words."""

from collections.abc import Iterator
from datetime import date

from portal.contracts import succession
from portal.contracts.models import Move
from portal.journeys.ending import move_letters, moving
from portal.journeys.supplies import tariff_notes
from portal.rules.messages import Message
from portal.tariffs.models import Terms


def duties(terms: Terms) -> Iterator[Message]:
    if span := terms.move_report_ahead:
        yield Message("Your terms ask you to tell us {span} before the move.", span=span)
    if span := terms.move_report_within:
        yield Message("Your terms give you {span} after the move to tell us.", span=span)
    yield Message("Best tell us early. We take a late report too, but supply is never backdated.")


def outlook(move: Move, *, today: date) -> Iterator[Message]:
    """Of a move that is not yet sent."""
    result = moving.outlook(move, today=today)
    if not result.continues:
        yield Message("Your contract ends because you are moving.")
    else:
        yield Message(
            "Your contract can move with you. We check whether the new meter is free. If so, we "
            "supply you there from {day}, on your present terms and prices.",
            day=moving.first_date_at_new_home(move, today=today),
        )
    move.last_date, move.offer_by_date = result.last_date, result.offer_by_date
    yield from move_letters.leaving(move)
    for successor in succession.remaining(move.contract, today)[1:]:
        if successor.start_date > result.last_date:
            yield tariff_notes.not_taking_place(successor)
    if result.continues and not move.meter_number:
        yield move_letters.ask_for_meter(move)


def state(move: Move) -> Iterator[Message]:
    """Of one that is."""
    if move.status == Move.Status.TO_CHECK:
        yield from move_letters.while_checking(move)
        return
    yield (
        move_letters.supplying(move, move.new_supply)
        if move.new_supply
        else Message("Your contract ends because you are moving.")
    )
    yield from move_letters.leaving(move)
