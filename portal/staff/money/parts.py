"""What the pages about money share."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from portal.contracts.models import Contract
from portal.ledger import items
from portal.staff.frame.blocks import Facts
from portal.staff.frame.cells import Euros

CENT = Decimal("0.01")


def amount_field(label: StrOrPromise, *, least: Decimal = CENT, **options: Any) -> forms.Field:
    return forms.DecimalField(
        label=label, min_value=least, max_digits=9, decimal_places=2, localize=True, **options
    )


def standing(title: StrOrPromise, contract: Contract) -> Facts:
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
