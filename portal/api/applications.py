"""An order passes through the portal's own order forms, so that the same rules hold for it."""

import re
import uuid
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS
from django.utils.translation import gettext as _

from portal.api import problems
from portal.api.schemas.applications import OrderIn
from portal.api.schemas.values import Input
from portal.contracts.models import Order
from portal.customers.models import Customer
from portal.journeys.ordering.placing import Application
from portal.tariffs.models import Tariff
from portal.web.fields import DialField
from portal.web.ordering.steps import Step
from portal.web.ordering.steps.customer import CustomerStep
from portal.web.ordering.steps.meter import MeterStep
from portal.web.ordering.steps.payment import PaymentStep
from portal.web.ordering.steps.start import StartStep

STEPS = {"customer": CustomerStep, "meter": MeterStep, "start": StartStep, "payment": PaymentStep}
# The forms' questions that open other fields, each with the field whose presence answers it.
IMPLIED = {
    "place": "street",
    "cancelling": "gives_power_of_attorney",
    "has_reading": "reading",
    "way": "iban",
    "has_other_holder": "holder",
}


def checked(body: OrderIn, *, today: date) -> Application:
    """Nothing is saved. The first part that has faults is refused with all of them."""
    tariff = Tariff.objects.filter(slug=body.tariff).first()
    if tariff is None:
        raise problems.invalid([("tariff", _("There is no such tariff."))])
    application = Application(tariff=tariff, order=Order(key=uuid.uuid4()), customer=Customer())
    for name, step in STEPS.items():
        part: Input = getattr(body, name)
        data = dict(_flattened(part.model_dump(mode="json"))) | _implied(body)[name]
        form = step(data, application=application, today=today)
        if faults := list(_faults(form, part)):
            raise problems.invalid([(f"{name}.{field}".rstrip("."), why) for field, why in faults])
        application = form.answered()
    application.customer.language = body.language
    return replace(application, origin=body.origin)


def _flattened(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """As a browser sends them: `devices[0].kw` is `device1_kw`."""
    for name, value in values.items():
        if isinstance(value, list):
            for number, row in enumerate(value, 1):
                yield (row_name := f"{name.removesuffix('s')}{number}"), True
                yield from _flattened(row, f"{row_name}_")
        elif isinstance(value, dict):
            yield from _flattened(value, f"{name}_")
        elif value is not None:
            yield prefix + name, value if isinstance(value, bool) else str(value)


def _implied(body: OrderIn) -> dict[str, dict[str, Any]]:
    meter, start, payment = body.meter, body.start, body.payment
    dials = {"reading": start.reading, "reading_nt": start.reading_nt}
    return {
        "customer": {},
        "meter": {"place": "other" if meter.street or meter.postcode or meter.city else "billing"},
        "start": {
            "cancelling": "us" if start.gives_power_of_attorney else "done",
            "has_reading": start.reading is not None,
            **{
                name: DialField.as_typed(value)
                for name, value in dials.items()
                if value is not None
            },
        },
        "payment": {
            "way": "debit" if payment.iban else "transfer",
            "has_other_holder": payment.holder is not None,
        },
    }


def _faults(form: Step, part: Input) -> Iterator[tuple[str, str]]:
    """A form passes over what it did not ask for. Here that is a fault, or it would be lost."""
    if not form.is_valid():
        for name, causes in form.errors.items():
            yield from ((_field(name), str(cause)) for cause in causes)
        return
    heard = {_field(name).partition(".")[0] for name in form.cleaned_data}
    for name in part.model_dump(exclude_defaults=True):
        if name not in heard:
            yield name, _("This does not go with the tariff or with the other fields.")


def _field(name: str) -> str:
    """The way back from a form's field to ours."""
    if row := re.fullmatch(r"(partner|device)(\d)_?(.*)", name):
        return f"{row[1]}s.{int(row[2]) - 1}.{row[3]}"
    if name == NON_FIELD_ERRORS:
        return ""
    return IMPLIED.get(name, name.replace("holder_", "holder."))
