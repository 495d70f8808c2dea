from collections.abc import Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from portal.base.text import say
from portal.metering.models import Device
from portal.rules import modules
from portal.rules.messages import Message
from portal.tariffs.choices import Module
from portal.web.forms import DayField, EitherMarkField, PageForm, choice, like, tick
from portal.web.ordering.steps.modules import ModuleField


class DeviceForm(PageForm):
    kind = choice(_("Kind of device"), Device.Kind.choices)
    kw = like(
        Device,
        "kw",
        form_class=EitherMarkField,
        help_text=_("What it draws, not what it gives as heat. Count a backup heater too."),
    )
    commissioned_date = DayField(
        label=_("In operation since"), help_text=_("Or the day on which it will start.")
    )
    has_control_box = tick(_("The grid operator has fitted a control box"))
    had_old_reduction = tick(_("It had reduced grid charges before 2024"))


class RequestForm(PageForm):
    wished_date = DayField(
        label=_("From when?"),
        help_text=_("The grid operator decides the day. It is never before your request."),
    )

    def __init__(
        self, data: Any, options: Sequence[modules.Option], *, module: str, earliest_date: date
    ) -> None:
        super().__init__(data, initial={"module": module, "wished_date": earliest_date})
        field = ModuleField(options)
        field.choices = [(each.module, Module(each.module).label) for each in options]
        field.required = True
        self.fields = {"module": field, **self.fields}


class StatementsForm(PageForm):
    """Each statement must be ticked."""

    def __init__(self, data: Any, statements: Sequence[Message]) -> None:
        super().__init__(data)
        for index, statement in enumerate(statements):
            field = self.fields[f"statement_{index}"] = tick(say(statement))
            field.required = True
            field.error_messages["required"] = _("The exemption needs this to be true.")
