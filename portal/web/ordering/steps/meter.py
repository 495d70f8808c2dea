from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from portal.base import identifiers, text
from portal.contracts.models import Order, OrderedDevice
from portal.journeys.ordering.placing import Application
from portal.journeys.ordering.search import require_low_rate_within
from portal.rules.messages import Message, Refusal
from portal.supplier.models.figures import Use
from portal.tariffs.choices import MeterKind
from portal.web import site_fields
from portal.web.forms import (
    KwhField,
    checked_as_typed,
    choice,
    like,
)
from portal.web.layout import Branch, Group, Item
from portal.web.module_fields import device_fields
from portal.web.ordering.steps.base import Step


class MeterStep(Step):
    title = _("Where do you need the electricity?")
    short_title = _("Meter")

    street = like(Order, "street", "section-supply address-line1")
    postcode = site_fields.postcode()
    city = like(Order, "city", "section-supply address-level2")
    meter_number = like(
        Order, "meter_number", "off", help_text=_("It is on the meter and on your last bill.")
    )
    malo_id = checked_as_typed(
        "malo",
        identifiers.clean_malo_id,
        label=_("Market location ID (MaLo-ID)"),
        help_text=_("11 digits on your last bill. It speeds up the switch."),
        attrs={"inputmode": "numeric"},
        required=False,
    )
    meter_kind = site_fields.meter_kind()
    kwh = KwhField(
        label=_("Expected kWh a year"), help_text=_("We work out your instalment from this.")
    )
    kwh_nt = KwhField(label=_("Of that, kWh at the low rate (NT)"), min_value=0)
    arrangement = site_fields.arrangement()
    heating = choice(_("Heating system"), Order.Heating.choices)

    def prepare(self) -> None:
        places = [("billing", self.application.customer.address), ("other", _("Another address"))]
        self.fields["place"] = choice(_("Address of the meter"), places)
        labels = [_("I have a heat pump, wallbox, room cooling or battery")]
        self.devices = self.add_rows(
            "device", labels=labels + 3 * [_("Add another device")], fields=device_fields
        )

    def layout(self) -> Sequence[Item]:
        low_rate = Branch("meter_kind", ["kwh_nt"], when=[MeterKind.TWO_RATE])
        equipment: dict[str, list[Item]] = {
            Use.HEATING: [Group(_("Your heating"), ["heating", "arrangement"])],
            Use.DEVICE: [Group(_("Your devices"), [self.devices, "arrangement"])],
        }
        return [
            Branch("place", ["street", "postcode", "city"], when=["other"]),
            Group(_("Meter and consumption"), ["meter_number", "malo_id", "kwh", low_rate]),
            *equipment.get(self.application.tariff.use, []),
        ]

    def check(self, values: dict[str, Any]) -> None:
        if values.get("place") == "billing":
            customer = self.application.customer
            values |= {
                "street": customer.street,
                "postcode": customer.postcode,
                "city": customer.city,
            }
            try:
                site_fields.supplied_postcode(customer.postcode if customer.country == "DE" else "")
            except Refusal:
                self.add_error("place", _("We do not supply this address. Is the meter elsewhere?"))
        if "kwh" in values:
            try:
                require_low_rate_within(values["kwh"], values.get("kwh_nt", 0))
            except Refusal as refusal:
                self.refuse("kwh_nt", refusal)
        if values.get("device1") is False:
            self.add_error("device1", _("This tariff needs such a device. Please tell us of it."))
        if not self.errors:
            self.review()

    def answered(self) -> Application:
        order = self.application.order
        self.fill(order)
        order.expected_kwh_nt = self.cleaned_data.get("kwh_nt", 0)
        order.expected_kwh = self.cleaned_data["kwh"] - order.expected_kwh_nt
        return replace(self.application, devices=self.rows("device", OrderedDevice))

    def facts(self) -> list[tuple[object, object]]:
        application = self.answered()
        order, low = application.order, self.cleaned_data.get("kwh_nt")
        return [
            (self["place"].label, order.address),
            (self["meter_number"].label, order.meter_number),
            (self["malo_id"].label, order.malo_id),
            (self["meter_kind"].label, order.get_meter_kind_display()),
            (self["kwh"].label, text.kwh(self.cleaned_data["kwh"])),
            (self["kwh_nt"].label, low and text.kwh(low)),
            (self["heating"].label, order.get_heating_display()),
            (
                _("How is it metered?"),
                "arrangement" in self.cleaned_data and order.get_arrangement_display(),
            ),
            *((_("Device"), _described(device)) for device in application.devices),
        ]


def _described(device: OrderedDevice) -> Message:
    return Message("{device}, since {day}", device=device, day=device.commissioned_date)
