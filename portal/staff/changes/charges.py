"""From a worklist item about changed levies or grid charges to the draft of a price change."""

from collections.abc import Iterable
from functools import cached_property
from typing import ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.contracts.models import Change
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Facts, Notice
from portal.staff.frame.cells import Link, url_of
from portal.staff.frame.roles import Role
from portal.supplier.models import WorkItem
from portal.tariffs.models import ChargeReview, PriceSheet, Tariff

FROM_THE_CHANGE = ["sheet", "wished_date", "reason", "reason_en"]


class DraftPriceChange(ObjectAction[Tariff]):
    model, roles = Tariff, (Role.TARIFFS,)
    asks_first, may_be_ticked_off = False, True  # the draft's own page is the preview
    to_keep_prices: ClassVar[object]

    def applies(self) -> bool:
        return self.is_on_worklist() and self.review is not None

    @cached_property
    def review(self) -> ChargeReview | None:
        return ChargeReview.objects.filter(tariff=self.subject, kind=self.settles).first()

    def about(self) -> Iterable[Block]:
        yield Notice(_("The worklist item closes once a change is released."))
        ways: list[tuple[object, object]] = []
        if sheet := self.subject.sheets.first():
            link = Link(sheet, url_of(PriceSheet, "copy", sheet.pk))
            ways.append((_("For new prices, first copy and edit the price sheet"), link))
        if self.review and self.review.item_id:
            link = Link(_("Tick off"), url_of(WorkItem, "tick_off", self.review.item_id))
            ways.append((self.to_keep_prices, link))
        yield Facts("", ways)

    def fields(self) -> dict[str, forms.Field]:
        assert self.review is not None  # it applies
        fields = forms.fields_for_model(Change, FROM_THE_CHANGE)
        fields["wished_date"].initial = self.review.wished_date
        fields["sheet"] = forms.ModelChoiceField(
            self.subject.sheets.all(),
            label=_("New price sheet"),
            required=self.review.needs_sheet,
            help_text=""
            if self.review.needs_sheet
            else _("Leave empty to announce only the higher passed-through parts."),
        )
        return fields

    def perform(self, data: Data) -> Done:
        change = Change.objects.create(
            kind=Change.Kind.PRICE if data["sheet"] else Change.Kind.PASSED_THROUGH,
            tariff=self.subject,
            **{name: data[name] for name in FROM_THE_CHANGE},
        )
        return Done(_("The change is drafted. Check it, and then release it."), change)


@actions.register
class PassOnCharges(DraftPriceChange):
    slug, title = "pass_on_charges", _("Pass on higher charges")
    settles = WorkItem.Kind.CHARGES_UP
    to_keep_prices = _("If you choose to bear the rise")


@actions.register
class Recalculate(DraftPriceChange):
    slug, title = "recalculate", _("Calculate the prices anew")
    settles = WorkItem.Kind.CHARGES_DOWN
    to_keep_prices = _("If the new calculation gives the same prices")
