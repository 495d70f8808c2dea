"""What staff do when a start of supply, or any other message about it, does not go through."""

from collections.abc import Iterable

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.contracts import market
from portal.contracts.models import Supply
from portal.journeys.market import answers, rejections
from portal.rules import deadlines
from portal.rules.messages import Refusal
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block, Table
from portal.staff.frame.dry_runs import letters_of, with_letters
from portal.staff.frame.forms import date_field, reason_field
from portal.staff.frame.roles import CLERKS


class Remedy(ObjectAction[Supply]):
    model = Supply
    roles = CLERKS

    def preview(self, data: Data) -> Iterable[Block]:
        return letters_of(lambda: self.perform(data))


@actions.register
class SendAgain(Remedy):
    slug, title = "send_again", _("Send the rejected message again")

    def applies(self) -> bool:
        return bool(rejections.unresolved(self.subject))

    def preview(self, data: Data) -> Iterable[Block]:
        def queued() -> Iterable[Block]:
            self.perform(data)
            waiting = self.subject.market_messages.filter(status__in=market.UNSENT)
            rows = [[each.get_kind_display(), each.effective_date] for each in waiting]
            yield Table("", [_("Market messages"), _("Date")], rows)

        return with_letters(queued)

    def perform(self, data: Data) -> Done:
        rejections.send_again(self.subject, by=self.user, today=self.today)
        return Done(_("The message waits for the next export."))


@actions.register
class Postpone(Remedy):
    slug, title = "postpone", _("Postpone the start")

    def applies(self) -> bool:
        supply = self.subject
        return supply.open_period is not None and supply.period_first_date == supply.first_date

    def fields(self) -> dict[str, forms.Field]:
        return {"first_date": date_field(_("New first day"))}

    def clean(self, form: forms.Form) -> None:
        earliest_date = deadlines.earliest_switch(self.today)
        if form.cleaned_data["first_date"] < earliest_date:
            raise Refusal("Supply cannot start before {day}.", day=earliest_date)

    def perform(self, data: Data) -> Done:
        answers.postpone_start(self.subject, data["first_date"], today=self.today)
        return Done(_("The start is postponed, and the customer has been told."))


@actions.register
class GiveUpStart(Remedy):
    slug, title = "give_up_start", _("Give up this supply")

    def applies(self) -> bool:
        return rejections.is_start_rejected(self.subject)

    def fields(self) -> dict[str, forms.Field]:
        return {"reason": reason_field()}

    def perform(self, data: Data) -> Done:
        rejections.give_up_start(self.subject, **data, by=self.user, today=self.today)
        return Done(_("The supply will not start, and the customer has been told."))
