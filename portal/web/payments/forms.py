from django import forms
from django.utils.translation import gettext_lazy as _

from portal.ledger import adjusting
from portal.web.forms import EitherMarkField, PageForm


class InstalmentForm(PageForm):
    amount = EitherMarkField(
        label=_("New instalment in euros"),
        max_digits=8,
        decimal_places=2,
        error_messages=dict.fromkeys(
            ["invalid", "max_decimal_places"], _("Please enter an amount such as 85 or 1085,50.")
        ),
    )


class DayForm(PageForm):
    day = forms.TypedChoiceField(
        label=_("Day of the month"),
        choices=[(day, f"{day}.") for day in range(1, adjusting.LAST_DAY + 1)],
        coerce=int,
        widget=forms.Select({"class": "short"}),
    )
