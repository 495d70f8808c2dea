"""A whole year's levies and grid charges on one page."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from portal.rules.messages import Refusal
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, Job
from portal.staff.frame.blocks import Block, Fragment, Notice, Table
from portal.staff.frame.roles import Role
from portal.staff.tariffs.charges import billed_warnings
from portal.supplier.models import GridArea, WorkItem
from portal.tariffs import gaps
from portal.tariffs.choices import PriceKind
from portal.tariffs.models import Charge, ChargeRate

NATIONWIDE = (PriceKind.LEVY, PriceKind.TAX)


@dataclass(frozen=True)
class Slot:
    rate: ChargeRate  # unsaved if it has not been entered yet
    before: Decimal | None

    @property
    def name(self) -> str:
        rate = self.rate
        return f"{rate.charge.code}_{rate.grid_area_id or 0}_{rate.meter_kind}_{rate.from_kwh}"

    @property
    def scope(self) -> str:
        rate = self.rate
        tier = _("from %(kwh)s kWh") % {"kwh": rate.from_kwh} if rate.from_kwh else ""
        parts = (rate.grid_area or _("everywhere"), rate.get_meter_kind_display(), tier)
        return ", ".join(str(part) for part in parts if part)


def slots_of(year: int) -> Iterator[Slot]:
    """The rates set anew each year, and the lasting ones that were never entered."""
    areas, new_year = list(GridArea.objects.all()), date(year, 1, 1)
    for charge in Charge.objects.all():
        first = max(new_year, charge.first_date or new_year)
        if first.year != year or not charge.is_charged_on(first):
            continue
        rates = charge.rates.filter(withdrawn_at=None, valid_from__lte=first)
        known = list(rates.select_related("grid_area").order_by("valid_from", "pk"))
        entered = {_key(rate): rate for rate in known if rate.valid_from == first}
        earlier = [rate for rate in known if rate.valid_from < first]
        before = {
            _key(rate): rate.net
            for rate in earlier
            if not charge.is_yearly or rate.valid_from.year == earlier[-1].valid_from.year
        }
        keys = dict.fromkeys([*(before if charge.is_yearly else ()), *entered])
        covered = {area for area, _kind, _kwh in (*before, *entered)}
        if None not in covered:
            wanted = [None] if charge.kind in NATIONWIDE and not covered else areas
            keys |= dict.fromkeys((area, "", 0) for area in wanted if area not in covered)
        for key in keys:
            blank = ChargeRate(
                charge=charge,
                valid_from=first,
                grid_area=key[0],
                meter_kind=key[1],
                from_kwh=key[2],
            )
            yield Slot(entered.get(key, blank), before.get(key))


def _key(rate: ChargeRate) -> tuple[GridArea | None, str, int]:
    return rate.grid_area, rate.meter_kind, rate.from_kwh


@actions.register
class EnterYear(Job):
    model, slug, title = Charge, "enter_year", _("Enter a year's levies and grid charges")
    roles = (Role.TARIFFS,)
    on_first_page = 60
    opens_with_preview = False
    form_template = "staff/year_rates.html"
    settles = WorkItem.Kind.MISSING_DATA

    @classmethod
    def url_for_work(cls, item: WorkItem) -> str:
        return f"{super().url_for_work(item)}?year={item.due_date.year}"

    @cached_property
    def year(self) -> int:
        years = {str(year): year for year in range(2000, 2100)}
        return years.get(self.request.GET.get("year", ""), (self.today + gaps.LOOK_AHEAD).year)

    @cached_property
    def slots(self) -> list[Slot]:
        return list(slots_of(self.year))

    def about(self) -> Iterable[Block]:
        years = range(self.year - 2, self.year + 2)
        yield Fragment("staff/years.html", {"years": years, "year": self.year})

    def fields(self) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {}
        for slot in self.slots:
            field = fields[slot.name] = forms.DecimalField(
                label=f"{slot.rate.charge}, {slot.scope}",
                initial=slot.rate.net,
                disabled=slot.rate.is_frozen,
                max_digits=10,
                decimal_places=4,
                localize=True,
                required=False,
            )
            vars(field)["slot"] = slot  # for the template
        return fields

    def clean(self, form: forms.Form) -> None:
        for slot, net in self._changes(form.cleaned_data):
            try:
                ChargeRate(charge=slot.rate.charge, net=net).clean()
            except ValidationError as error:
                form.add_error(slot.name, error.messages)
        data = form.cleaned_data
        for slot in self.slots:
            lowest = f"{slot.name.rpartition('_')[0]}_0"
            if data.get(slot.name) is not None and data.get(lowest) is None:
                form.add_error(slot.name, _("The lowest tier must start at 0 kWh."))

    def preview(self, data: Data) -> Iterable[Block]:
        changes = self._changes(data)
        if not changes:
            raise Refusal("You have not entered or changed any rate.")
        yield Table(
            "",
            [_("Levy or charge"), _("Applies"), _("Year before"), str(self.year), _("Unit")],
            [
                [
                    str(slot.rate.charge),
                    slot.scope,
                    slot.before,
                    net,
                    slot.rate.charge.get_unit_display(),
                ]
                for slot, net in changes
            ],
        )
        for warning in billed_warnings(slot.rate for slot, _net in changes):
            yield Notice(warning, "warning")
        if empty := sum(data[slot.name] is None and not slot.rate.pk for slot in self.slots):
            yield Notice(
                _("Rates still missing after this: %(count)s.") % {"count": empty}, "warning"
            )

    def perform(self, data: Data) -> Done:
        changes = self._changes(data)
        for slot, net in changes:
            slot.rate.net = net
            slot.rate.save()
        gaps.put_on_worklist(self.today)
        return Done(
            _("Rates saved for %(year)s: %(count)s.") % {"year": self.year, "count": len(changes)}
        )

    def _changes(self, data: Data) -> list[tuple[Slot, Decimal]]:
        typed = ((slot, data[slot.name]) for slot in self.slots)
        return [(slot, net) for slot, net in typed if net is not None and net != slot.rate.net]
