"""What a letter about an end or a move says of a change of tariff."""

from datetime import date

from portal.contracts import succession
from portal.contracts.models import Contract
from portal.rules.messages import Message


def not_taking_place(successor: Contract) -> Message:
    return Message(
        "Your change of tariff on {day} does not take place. We charge nothing under contract "
        "{number}.",
        day=successor.start_date,
        number=successor.number,
    )


def dropped(contract: Contract) -> list[Message]:
    """Return a sentence for each change that the chain's end cuts off."""
    line = succession.line(contract)
    return [not_taking_place(each) for each in line if succession.is_dropped(each)]


def pending(contract: Contract, *, today: date) -> list[Message]:
    """Return a sentence for each change that is still to take place."""
    return [
        Message(
            "From {day} your new tariff applies, under contract {number}.",
            day=each.start_date,
            number=each.number,
        )
        for each in succession.remaining(contract, today)[1:]
    ]
