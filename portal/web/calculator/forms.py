from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.journeys.ordering.search import Search, require_low_rate_within
from portal.rules import money
from portal.rules.messages import Refusal
from portal.supplier.models import ComparisonGroup
from portal.supplier.models.figures import Use
from portal.tariffs.choices import Arrangement, MeterKind
from portal.web import site_fields
from portal.web.forms import KwhField, PageForm, Radios, choice, tick, with_alternative
from portal.web.layout import Branch, Item

# A first guess at how much of a year's consumption falls in the low rate.
LOW_RATE_SHARES = {Use.HEATING: Fraction(7, 10)}
USUAL_LOW_RATE_SHARE = Fraction(3, 10)


class CalculatorForm(PageForm):
    postcode = site_fields.postcode()
    kwh = with_alternative(
        KwhField(label=_("Or your own kWh a year"), help_text=_("You find it on your last bill."))
    )
    meter_kind = site_fields.meter_kind()
    kwh_nt = KwhField(
        label=_("Of that, kWh at the low rate (NT)"),
        help_text=_("If you leave this empty, we estimate it."),
        min_value=0,
        required=False,
    )
    arrangement = site_fields.arrangement()
    is_business = tick(_("It is for a business"))

    def __init__(self, data: Any, *, use: Use) -> None:
        usual_meter = MeterKind.TWO_RATE if use == Use.HEATING else MeterKind.SINGLE_RATE
        super().__init__(
            data, initial={"meter_kind": usual_meter, "arrangement": Arrangement.JOINT}
        )
        self.use = use
        groups = list(ComparisonGroup.objects.filter(use=use))
        hints = {group.kwh: text.kwh(group.kwh) for group in groups}
        self.fields["size"] = choice(
            _("People in your household") if use == Use.HOUSEHOLD else _("What fits best?"),
            [(group.kwh, str(group)) for group in groups],
            widget=Radios(hints=hints, is_compact=use == Use.HOUSEHOLD),
            required=False,
        )

    def layout(self) -> Sequence[Item]:
        meter = Branch("meter_kind", ["kwh_nt"], when=[MeterKind.TWO_RATE])
        is_special = self.use in (Use.HEATING, Use.DEVICE)
        more = ["arrangement", "is_business"] if is_special else []
        return ["postcode", "size", "kwh", meter, *more]

    def check(self, values: dict[str, Any]) -> None:
        if "kwh" in self.errors:
            return
        total = values["kwh"] = values["kwh"] or int(values.get("size") or 0)
        if not total:
            self.add_error("kwh", _("Please choose a size, or enter your consumption."))
            return
        try:
            require_low_rate_within(total, values.get("kwh_nt") or 0)
        except Refusal as refusal:
            self.refuse("kwh_nt", refusal)

    def search(self) -> Search:
        values = self.cleaned_data
        low = values.get("kwh_nt")
        if low is None:
            share = LOW_RATE_SHARES.get(self.use, USUAL_LOW_RATE_SHARE)
            low = int(money.rounded(values["kwh"] * share))
        return Search(
            use=self.use,
            postcode=values["postcode"],
            kwh=values["kwh"],
            low_rate_kwh=low,
            meter_kind=values["meter_kind"],
            arrangement=values.get("arrangement", Arrangement.JOINT),
            says_business=values.get("is_business", False),
        )
