"""Rows that differ only in `from_kwh` are tiers of one price."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from portal.staff.frame.forms import RowsFormSet


class TieredFormSet(RowsFormSet):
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
