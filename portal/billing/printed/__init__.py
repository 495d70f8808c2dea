"""Build what a bill says, as structured content for the PDF and whatever else shows it."""

from portal.billing.printed.content import body
from portal.billing.printed.corrections import correction_note
from portal.billing.printed.papers import cover, issue, issue_reversal, result_of
from portal.billing.printed.payment import Outcome, payment_details

__all__ = [
    "Outcome",
    "body",
    "correction_note",
    "cover",
    "issue",
    "issue_reversal",
    "payment_details",
    "result_of",
]
