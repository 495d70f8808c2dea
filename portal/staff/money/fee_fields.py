"""What a form asks in order to charge a fee."""

from collections.abc import Iterable
from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from portal.contracts.models import Contract
from portal.rules.money import ZERO
from portal.staff.frame.forms import euros_field
from portal.tariffs.fees import fees_on
from portal.tariffs.models import Fee


def fee_choices(
    contract: Contract, kinds: Iterable[Fee.Kind], *, today: date
) -> dict[str, StrOrPromise]:
    """Those that the contract's tariff knows."""
    known = fees_on(contract.tariff_on(today), today)
    return {kind.value: kind.label for kind in kinds if kind in known}


def cost_field() -> forms.Field:
    return euros_field(
        _("Actual cost, net"),
        least=ZERO,
        required=False,
        help_text=_("Only for a fee that is charged at cost."),
    )
