"""Forms that turn what the database would refuse into a message."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise


def date_field(label: StrOrPromise, **options: Any) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    return forms.DateField(label=label, widget=widget, validators=[_in_this_century], **options)


def _in_this_century(day: date) -> None:
    if not 2000 <= day.year < 2100:
        raise ValidationError(_("Please check the year."))


def reason_field() -> forms.CharField:
    return forms.CharField(
        label=_("Reason"),
        help_text=_("The customer reads this, word for word."),
        max_length=1000,
        widget=forms.Textarea({"rows": 3}),
    )


class StaffForm(forms.ModelForm[Any]):
    def full_clean(self) -> None:
        """Django skips a constraint if one of its fields is not on the form."""
        super().full_clean()
        if self.is_bound and not self.errors:
            try:
                self.instance.validate_constraints()
            except ValidationError as error:
                self.add_error(None, error.messages)


class RowsFormSet(forms.BaseInlineFormSet[Any, Any, Any]):
    """Locks the rows that are agreed or billed."""

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        if getattr(form.instance, "is_frozen", False):
            for field in form.fields.values():
                field.disabled = not field.widget.is_hidden


class TieredFormSet(RowsFormSet):
    """Rows that differ only in `from_kwh` are tiers of one price."""

    def prices_of(self, row: Any) -> Iterator[tuple[object, ...]]:
        raise NotImplementedError

    def clean(self) -> None:
        super().clean()
        if any(self.errors):
            return
        tiers: dict[tuple[object, ...], dict[int, Any]] = defaultdict(dict)
        for form in self.forms:
            if form.cleaned_data and not form.cleaned_data.get("DELETE"):
                for price in self.prices_of(form.instance):
                    if tiers[price].setdefault(form.instance.from_kwh, form) is not form:
                        form.add_error(None, _("Another row already sets this price."))
                        break
        for steps in tiers.values():
            if 0 not in steps:
                steps[min(steps)].add_error("from_kwh", _("The lowest tier must start at 0 kWh."))
