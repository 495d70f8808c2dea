"""What a customer is written about their request."""

from datetime import date

from django.urls import reverse

from portal.base.links import absolute_url
from portal.contracts import post
from portal.contracts.models import MarketMessage, Supply
from portal.documents.notes import Link, Note, Words
from portal.ledger import plan_notes
from portal.ledger.instalments import Schedule
from portal.metering import meters
from portal.rules.messages import Message
from portal.tariffs.choices import Module


def send(request: MarketMessage, note: Note, *, today: date) -> None:
    """Saves the request."""
    contract = request.supply.contract
    request.letter = post.write(contract, note, today=today)
    request.save()


def about(supply: Supply, subject: Message, *paragraphs: Words) -> Note:
    return Note(
        subject=subject,
        paragraphs=paragraphs,
        facts=[
            (Message("Contract number"), supply.contract.number),
            (Message("Supply point"), supply.point.address),
            (Message("Meter number"), meters.in_place(supply.point, supply.days.last).number),
        ],
        link=Link(
            Message("Your devices and module"), absolute_url(reverse("devices", args=[supply.pk]))
        ),
    )


def asked(request: MarketMessage, *, is_default: bool) -> Note:
    default = Message(
        "Your device takes part in the reduced grid charges. As you have chosen no other module, "
        "you get Module 1. You can ask for another at any time."
    )
    return about(
        request.supply,
        Message("Your request: {what}", what=_what(request)),
        *([default] if is_default else []),
        Message(
            "We are passing your request to the grid operator, for {day}. The change counts from "
            "the day on which the operator makes it, and cannot be backdated. We will tell you "
            "that day. Until then you can take the request back.",
            day=request.effective_date,
        ),
        *_explained(request),
    )


def taken_back(request: MarketMessage) -> Note:
    return about(
        request.supply,
        Message("Request taken back: {what}", what=_what(request)),
        Message("Your request of {day} no longer applies.", day=request.release_date),
        *_explained(request),
    )


def refused(request: MarketMessage) -> Note:
    return about(
        request.supply,
        Message("Request refused: {what}", what=_what(request)),
        Message("We are sorry: the operator has refused your request, for this reason:"),
        request.answer,
        Message("Nothing changes for you. You can ask again once the reason is gone."),
        *_explained(request),
    )


def active(request: MarketMessage, schedule: Schedule | None, *, is_timed: bool) -> Note:
    day = request.effective_date
    timed = Message(
        "The grid charge now depends on the time of day, so we bill your smart meter's quarter "
        "hours. If we have billed readings so far, that period ends with an interim bill, for "
        "which there is no fee."
    )
    return about(
        request.supply,
        Message("From {day}: {what}", day=day, what=_what(request)),
        Message(
            "The grid operator has confirmed the change. Your bill follows it from {day}.", day=day
        ),
        *_explained(request),
        *([timed] if is_timed else []),
        *plan_notes.sentences(request.supply.contract, schedule),
    )


def _explained(request: MarketMessage) -> list[Message]:
    meaning = Message(
        "The grid charge is the part of your electricity price that pays for the power lines. A "
        "module sets how it is reduced for a device such as a heat pump or a wallbox (§14a EnWG)."
    )
    return [meaning] if request.module else []


def _what(request: MarketMessage) -> object:
    return Module(request.module).label if request.module else Message("A smart meter")
