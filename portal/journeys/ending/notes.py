"""Sentences that the letters about an end share."""

from datetime import date

from django.urls import reverse

from portal.base.text import absolute_url
from portal.contracts.models import Declaration
from portal.documents.notes import Link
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
