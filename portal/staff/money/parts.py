"""What the pages about money share."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from portal.contracts.models import Contract
from portal.ledger import items
from portal.staff.frame.blocks import Facts
from portal.staff.frame.cells import Euros


def account_summary(title: StrOrPromise, contract: Contract) -> Facts:
    """The account in brief, as an action's preview leaves it."""
    claims = list(items.claims(contract.pk))
    booked = [claim for claim in claims if claim.entry_id]
    following = next((claim for claim in claims if not claim.entry_id), None)
    return Facts(
        title,
        [
            (_("Contract"), contract),
            *((str(claim), Euros(claim.open_amount)) for claim in booked),
            (
                _("First open instalment"),
                following and [Euros(following.open_amount), following.due_date],
            ),
            (_("In the customer's favour"), Euros(items.credit_of(contract.pk))),
        ],
    )
