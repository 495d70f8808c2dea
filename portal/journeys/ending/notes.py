"""Sentences that the letters about an end share."""

from datetime import date

from django.urls import reverse

from portal.base.links import absolute_url
from portal.contracts import post
from portal.contracts.models import Contract, Declaration
from portal.documents.notes import Link, Note, Words
from portal.journeys.supplies import closing, tariff_notes
from portal.ledger import plan_notes
from portal.rules.messages import Message


def final_reading(last_date: date) -> Message:
    return Message(
        "Please read your meter on {day} and tell us the reading. Your final bill follows within "
        "six weeks.",
        day=last_date,
    )


def portal_link() -> Link:
    return Link(Message("Open the customer portal"), absolute_url(reverse("overview")))


def if_not_you(declaration: Declaration) -> list[Message]:
    if declaration.channel != Declaration.Channel.BUTTON:
        return []
    return [Message("If this did not come from you, please tell us at once. We will undo it.")]


def confirm_end(
    contract: Contract,
    opening: list[Words],
    ending: list[Message],
    *,
    today: date,
    also_by_post: bool = False,
) -> None:
    """Confirm the chain's end, under the number of the contract that runs until then."""
    contract = closing.continuing(contract)
    end_date = contract.end_date
    assert end_date is not None
    if end_date < contract.start_date:
        consequences = [Message("The contract ends before supply begins. You owe us nothing.")]
    else:
        consequences = [
            Message("Your last day of supply is {day}.", day=end_date),
            final_reading(end_date),
        ]
    note = Note(
        subject=Message(
            "Your contract {number} ends on {day}", number=contract.number, day=end_date
        ),
        paragraphs=[
            *opening,
            *tariff_notes.pending(contract, today=today),
            *consequences,
            *tariff_notes.dropped(contract),
            *plan_notes.refund(contract),
        ],
        link=portal_link(),
        closing=ending,
    )
    post.write(
        contract,
        note,
        today=today,
        also_by_email=True,
        also_by_post=also_by_post,
    )
