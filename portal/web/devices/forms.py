from collections.abc import Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from portal.base.text import say
from portal.rules import modules
from portal.rules.messages import Message
from portal.web.forms import DayField, PageForm, tick
from portal.web.module_fields import ModuleField, device_fields


class DeviceForm(PageForm):
    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.fields |= device_fields()


class RequestForm(PageForm):
    wished_date = DayField(
        label=_("From when?"),
        help_text=_("The grid operator decides the day. It is never before your request."),
    )

    def __init__(
        self, data: Any, options: Sequence[modules.Option], *, module: str, earliest_date: date
    ) -> None:
        super().__init__(data, initial={"module": module, "wished_date": earliest_date})
        self.fields = {"module": ModuleField(options), **self.fields}


class StatementsForm(PageForm):
    """Each statement must be ticked."""

    def __init__(self, data: Any, statements: Sequence[Message]) -> None:
        super().__init__(data)
        for index, statement in enumerate(statements):
            field = self.fields[f"statement_{index}"] = tick(say(statement))
            field.required = True
            field.error_messages["required"] = _(
                "Please tick this if it is true. The exemption needs it."
            )
