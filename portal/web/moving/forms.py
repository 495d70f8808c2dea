from collections.abc import Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from portal.contracts.models import Contract, Move
from portal.rules.terms import MoveRule
from portal.tariffs.choices import MeterKind
from portal.web import site_fields
from portal.web.forms import DayField, PageForm, like, tick
from portal.web.layout import Branch, Group, Item

METER = ["meter_number", "meter_kind", "malo_id"]


class MeterForm(PageForm):
    meter_number = like(
        Move,
        "meter_number",
        required=True,
        help_text=_("It is on the meter, and usually on the handover record."),
    )
    meter_kind = site_fields.meter_kind()
    malo_id = like(
        Move, "malo_id", help_text=_("Eleven digits on an electricity bill for that home.")
    )


class MoveForm(MeterForm):
    move_out_date = DayField(label=_("When do you hand back the keys?"))
    landlord = like(Move, "landlord")
    street = like(Move, "street", "address-line1")
    postcode = like(Move, "postcode", "postal-code")
    city = like(Move, "city", "address-level2")
    country = like(Move, "country", "country")
    move_in_date = DayField(
        label=_("When do you get the new keys?"),
        help_text=_("Leave empty for the day after you move out."),
        required=False,
    )
    knows_meter = tick(_("I know the number of the new home's meter"))
    has_smart_meter = tick(_("The new home has a smart meter"))
    has_control_box = tick(_("The new home has a control box"))
    has_device = tick(_("The new home has a heat pump, wallbox or battery"))

    def __init__(self, data: Any, *, contract: Contract, today: date) -> None:
        super().__init__(data)
        self.contract, self.today, self.terms = contract, today, contract.terms_on(today)
        self.fields["postcode"].widget.attrs["class"] = "short"

    def layout(self) -> Sequence[Item]:
        old: list[Item] = ["move_out_date"]
        new: list[Item] = ["street", "postcode", "city", "country"]
        if self.terms.move_asks_landlord:
            old.append("landlord")
        if self.terms.move == MoveRule.CONTINUES_INSIDE:
            new += ["move_in_date", Branch("knows_meter", METER)]
        if self.terms.move_asks_equipment:
            new += ["has_smart_meter", "has_control_box", "has_device"]
        return [
            Group(_("Your old home"), old),
            Group(_("Your new home"), new, hint=_("From the move on, our letters go there.")),
        ]

    def check(self, values: dict[str, Any]) -> None:
        self.check_postcode(values)

    def move(self) -> Move:
        values = dict(self.cleaned_data)
        values.pop("knows_meter", None)
        if values.pop("has_smart_meter", False):
            values.setdefault("meter_kind", MeterKind.SMART)
        return Move(contract=self.contract, received_date=self.today, **values)
