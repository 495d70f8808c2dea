from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from portal.arrears.models import Hardship
from portal.arrears.position import Position
from portal.base import text
from portal.rules.arrears import plans
from portal.web.forms import DayField, PageForm, choice

OFFERED_MONTHS = (3, 6, 12, 18, 24)
SMALLEST_PART = 10  # euros; a smaller one is offered only if it is the largest


class PlanForm(PageForm):
    months = choice(_("How much can you pay each month?"), [])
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
        field: Any = self.fields["months"]
        field.choices = _choices(position, first_date)

    def clean_months(self) -> int:
        return int(self.cleaned_data["months"])


def _choices(position: Position, first_date: date) -> list[tuple[int, str]]:
    choices: list[tuple[int, str]] = []
    for months in OFFERED_MONTHS:
        parts = plans.split(position.total, months=months, first_date=first_date)
        if parts[0].amount >= SMALLEST_PART or not choices:
            values = {"amount": text.euros(parts[0].amount), "count": len(parts)}
            choices.append((months, gettext("%(amount)s a month, for %(count)s months") % values))
    return choices


class HardshipForm(PageForm):
    ground = choice(_("Why should we not cut off your electricity?"), Hardship.Ground.choices)
    account = forms.CharField(
        label=_("Please describe your situation"),
        help_text=_("A few sentences are enough. You need not name a diagnosis."),
        max_length=2000,
        widget=forms.Textarea({"rows": 5}),
    )
