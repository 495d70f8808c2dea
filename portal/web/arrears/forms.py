from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from portal.arrears.models import Hardship
from portal.arrears.position import Position
from portal.base import text
from portal.rules.arrears import plans
from portal.web.forms import DayField, PageForm, Radios, choice

OFFERED_MONTHS = (3, 6, 12, 18, 24)
SMALLEST_PART = 10  # euros; a smaller one is offered only if it is the largest


class PlanForm(PageForm):
    first_date = DayField(label=_("When can you pay the first part?"))
    remark = forms.CharField(
        label=_("Is there anything we should know?"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
    )

    def __init__(self, data: Any, *, position: Position) -> None:
        first_date = position.contract.due_date(today=position.today)
        super().__init__(data, initial={"first_date": first_date})
        labels, hints = _options(position, first_date)
        self.fields["months"] = choice(
            _("How much can you pay each month?"), labels, widget=Radios(hints=hints)
        )
        self.order_fields(["months"])

    def clean_months(self) -> int:
        return int(self.cleaned_data["months"])


def _options(position: Position, first_date: date) -> tuple[dict[int, str], dict[int, str]]:
    """Labels and hints, by the number of months."""
    labels: dict[int, str] = {}
    hints = {}
    for months in OFFERED_MONTHS:
        parts = plans.split(position.total, months=months, first_date=first_date)
        if parts[0].amount >= SMALLEST_PART or not labels:
            labels[months] = gettext("%(amount)s a month") % {"amount": text.euros(parts[0].amount)}
            values = {"count": len(parts), "amount": text.euros(parts[-1].amount)}
            hints[months] = gettext("%(count)s payments, the last of %(amount)s") % values
    return labels, hints


class HardshipForm(PageForm):
    ground = choice(_("What applies to you?"), Hardship.Ground.choices)
    account = forms.CharField(
        label=_("Please describe your situation"),
        help_text=_("A few sentences are enough. You need not name a diagnosis."),
        max_length=2000,
        widget=forms.Textarea({"rows": 5}),
    )
