"""A meter reader's visit, announced from a supply's page or in answer to a request."""

from collections.abc import Iterable
from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.contracts.models import Supply
from portal.inquiries import visits
from portal.inquiries.models import Inquiry
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction
from portal.staff.frame.blocks import Block
from portal.staff.frame.forms import date_field
from portal.staff.frame.roles import CLERKS
from portal.staff.inquiries.answering import OnInquiry, as_read


class VisitForm(forms.Form):
    day = date_field(_("Day of the visit"))
    alternative = date_field(_("Alternative day"))
    hours = forms.CharField(label=_("Time of day"), max_length=60, initial="08:00 – 12:00")


class Announcing(ObjectAction[Any]):
    slug, title = "announce_visit", _("Announce a meter reader's visit")
    roles = CLERKS
    form_class = VisitForm
    opens_with_preview = False

    @property
    def supply(self) -> Supply:
        raise NotImplementedError

    def get_form_kwargs(self) -> dict[str, Any]:
        earliest = visits.earliest_date(self.supply.contract.customer, today=self.today)
        return {"initial": {"day": earliest}}

    def preview(self, data: Data) -> Iterable[Block]:
        with actions.dry_run():
            post = self._announce(data).posts.latest("pk")
        yield as_read(post)

    def perform(self, data: Data) -> Done:
        return Done(_("The visit is announced."), self._announce(data))

    def _announce(self, data: Data) -> Inquiry:
        return visits.announce(self.supply, **data, by=self.user, now=self.now)


@actions.register
class AnnounceAtSupply(Announcing):
    model = Supply
    is_rare = True

    @property
    def supply(self) -> Supply:
        return cast(Supply, self.subject)

    def applies(self) -> bool:
        return self.supply.open_period is not None


@actions.register
class AnnounceInThread(Announcing):
    model = Inquiry

    @property
    def supply(self) -> Supply:
        return cast(Supply, self.subject.supply)

    def applies(self) -> bool:
        return self.subject.kind == Inquiry.Kind.VISIT and self.subject.due_date is not None


@actions.register
class TakeAlternative(OnInquiry):
    slug, title = "take_alternative", _("The customer takes the alternative day")
    asks_first = False

    def applies(self) -> bool:
        return visits.may_switch(self.subject, today=self.today)

    def perform(self, data: Data) -> Done:
        visits.take_alternative(self.subject, by=self.user, now=self.now)
        return Done(_("The visit is moved."))
