"""The choice of a §14a module, with the reason beside each that is not open."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.base.text import say
from portal.journeys.ordering.placing import Application
from portal.rules import modules
from portal.tariffs.choices import Arrangement, MeterKind, Module
from portal.web.forms import Radios

MEANINGS = {
    Module.FLAT: _("A fixed reduction each year."),
    Module.PERCENTAGE: _("The grid charge for each kWh falls by 60 percent."),
    Module.TIME_VARIABLE: _(
        "The fixed reduction, and grid charges that vary with the time of day."
    ),
}


class ModuleField(forms.ChoiceField):
    def __init__(self, options: Sequence[modules.Option]) -> None:
        self.reasons = {each.module: each.reason for each in options if not each.available}
        hints: dict[str, Any] = {each.module: _explained(each) for each in options}
        hints[""] = _("Module 1 then applies if your device has to take part.")
        choices = [(each.module, Module(each.module).label) for each in options]
        super().__init__(
            label=_("Which module would you like?"),
            choices=[("", _("No preference")), *choices],
            widget=Radios(hints=hints, closed=self.reasons),
            required=False,
        )

    def validate(self, value: str) -> None:
        super().validate(value)
        if value in self.reasons:
            raise forms.ValidationError(say(self.reasons[value]))


def module_field(application: Application, *, not_before: date) -> ModuleField:
    """For the day on which all devices run. The review checks it against the start of supply."""
    order, devices = application.order, application.devices
    return ModuleField(
        modules.options(
            [device.as_rules() for device in devices],
            separate_meter=order.arrangement == Arrangement.SEPARATE,
            smart_meter=order.meter_kind == MeterKind.SMART,
            on=max(not_before, *(device.commissioned_date for device in devices)),
        )
    )


def _explained(option: modules.Option) -> str:
    parts = (MEANINGS[Module(option.module)], option.reason, option.remedy, option.caution)
    return " ".join(say(part) for part in parts if part)
