"""The §14a modules that a price or charge is limited to, as checkboxes."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.staff.frame import cells
from portal.tariffs.choices import Module
from portal.tariffs.models import Charge, Price


class ModulesForm(forms.ModelForm[Any]):
    modules = forms.MultipleChoiceField(
        label=_("Only with these §14a modules"),
        choices=Module.choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )


for model in (Charge, Price):
    cells.SPELLED[model._meta.get_field("modules")] = lambda own: [
        Module(each).label for each in own
    ]
