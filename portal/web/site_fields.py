"""Questions about a supply point, which the calculator and the order both ask."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from portal.base import identifiers
from portal.tariffs import offers
from portal.tariffs.choices import Arrangement, MeterKind
from portal.web.forms import Radios, checked_as_typed, choice

METER_HINTS = {
    MeterKind.SINGLE_RATE: _("One row of digits, often with a turning disc."),
    MeterKind.TWO_RATE: _("Two readings, marked HT and NT or 1.8.1 and 1.8.2."),
    MeterKind.MODERN: _("One reading on a display."),
    MeterKind.SMART: _("Sends its readings by itself."),
}


def supplied_postcode(typed: str) -> str:
    code = identifiers.clean_postcode(typed)
    offers.grid_area_of(code)
    return code


def postcode() -> Any:
    attrs = {"inputmode": "numeric", "autocomplete": "postal-code", "class": "short"}
    return checked_as_typed("plz", supplied_postcode, label=_("Postcode"), attrs=attrs)


def meter_kind() -> Any:
    return choice(_("Your meter"), MeterKind.choices, widget=Radios(hints=METER_HINTS))


def arrangement() -> Any:
    return choice(_("How is it metered?"), Arrangement.choices)
