from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.contracts.models import Order
from portal.customers.consents import WORDING, Kind
from portal.journeys.ordering import placing
from portal.journeys.ordering.placing import Application
from portal.rules import deadlines, modules
from portal.rules.messages import Message
from portal.tariffs.choices import Arrangement, MeterKind, Module
from portal.web.fields import DialField
from portal.web.forms import DayField, choice, like, tick
from portal.web.layout import Branch, Group, Item, Snippet
from portal.web.module_fields import ModuleField
from portal.web.ordering.steps.base import Step


class StartStep(Step):
    title = _("When shall we start?")
    short_title = _("Start")

    occasion = choice(_("Why are you ordering?"), Order.Occasion.choices)
    old_supplier = like(Order, "old_supplier", required=True)
    old_customer_number = like(Order, "old_customer_number")
    cancelling = choice(
        _("Who cancels your present contract?"),
        [("done", _("I have already cancelled it")), ("us", WORDING[Kind.POWER_OF_ATTORNEY])],
    )
    old_contract_end_date = DayField(label=_("Last day of your present contract"))
    wished_start_date = DayField(
        label=_("Preferred start date"),
        help_text=_("Leave this empty to start as soon as possible."),
        required=False,
    )
    wants_early_start = tick(WORDING[Kind.EARLY_START])
    has_reading = tick(_("I would like to give a meter reading now"))
    reading = DialField(label=_("Meter reading"))
    reading_nt = DialField(label=_("Meter reading, low rate (NT)"))
    reading_date = DayField(label=_("Read on"))

    @cached_property
    def soonest_date(self) -> date:
        return placing.earliest_start(wait_for_withdrawal=False, today=self.today)

    @cached_property
    def usual_date(self) -> date:
        is_consumer = self.application.customer.is_consumer
        return placing.earliest_start(wait_for_withdrawal=is_consumer, today=self.today)

    def prepare(self) -> None:
        self.has_two_rates = self.application.order.meter_kind == MeterKind.TWO_RATE
        if self.has_two_rates:
            self.fields["reading"].label = _("Meter reading, high rate (HT)")
        self.fields["reading_date"].initial = self.today
        if self.application.devices:
            self.fields["module"] = _module_field(self.application, not_before=self.usual_date)

    def layout(self) -> Sequence[Item]:
        cancelling = Branch("cancelling", ["old_contract_end_date"], when=["done"])
        switch = ["old_supplier", "old_customer_number"]
        early = ["wants_early_start"] if self.application.customer.is_consumer else []
        values = ["reading", "reading_nt"] if self.has_two_rates else ["reading"]
        module = [Group(_("Reduced grid charges"), ["module"])] if "module" in self.fields else []
        return [
            Branch("occasion", [*switch, cancelling], when=[Order.Occasion.SWITCH]),
            Group(
                _("Start of supply"),
                [Snippet("ordering/earliest.html"), "wished_start_date", *early],
            ),
            Group(
                _("Meter reading"),
                [Branch("has_reading", [*values, "reading_date"])],
                hint=_("You can also report it later, on your first day."),
            ),
            *module,
        ]

    def check(self, values: dict[str, Any]) -> None:
        earliest = self.soonest_date if values.get("wants_early_start") else self.usual_date
        old_end = deadlines.old_contract_end_days(self.today)
        reading = deadlines.order_reading_days(self.today)
        limits = {
            "wished_start_date": (earliest, deadlines.latest_wished_start(self.today)),
            "old_contract_end_date": (old_end.first, old_end.last),
            "reading_date": (reading.first, reading.last),
        }
        for name, (first, last) in limits.items():
            if values.get(name) and not first <= values[name] <= last:
                cause = Message(
                    "Please choose a day from {first} to {last}.", first=first, last=last
                )
                self.add_error(name, text.say(cause))
        if not self.errors:
            self.review()

    def answered(self) -> Application:
        order = self.application.order
        self.fill(order)
        order.module = self.cleaned_data.get("module") or Module.NONE
        order.gives_power_of_attorney = self.cleaned_data.get("cancelling") == "us"
        return self.application

    def facts(self) -> list[tuple[object, object]]:
        order = self.application.order
        plain = ["old_supplier", "old_customer_number", "old_contract_end_date"]
        plain += ["reading", "reading_nt", "reading_date"]
        has_module = order.module != Module.NONE
        return [
            (_("Occasion"), order.get_occasion_display()),
            (_("Preferred start date"), order.wished_start_date or _("As soon as possible")),
            (Kind.EARLY_START.label, order.wants_early_start and _("Yes")),
            (Kind.POWER_OF_ATTORNEY.label, order.gives_power_of_attorney and _("Yes")),
            *((self[name].label, self.cleaned_data.get(name)) for name in plain),
            (_("Reduced grid charges"), has_module and order.get_module_display()),
        ]


def _module_field(application: Application, *, not_before: date) -> ModuleField:
    """For the day on which all devices run. The review checks it against the start of supply."""
    order, devices = application.order, application.devices
    return ModuleField(
        modules.options(
            [device.as_rules() for device in devices],
            separate_meter=order.arrangement == Arrangement.SEPARATE,
            smart_meter=order.meter_kind == MeterKind.SMART,
            on=max(not_before, *(device.commissioned_date for device in devices)),
        ),
        is_optional=True,
    )
