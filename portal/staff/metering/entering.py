"""Staff enter a reading, or decide on one that was queried."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.billing.models import Bill
from portal.contracts.models import Supply
from portal.journeys.meters import readings as journey
from portal.metering import meters
from portal.metering.models import Reading
from portal.staff.billing.lines import corrections
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction, dry_run
from portal.staff.frame.blocks import Block, Facts, Notice
from portal.staff.frame.dry_runs import from_now_on
from portal.staff.frame.forms import date_field, reason_field
from portal.staff.frame.roles import CLERKS
from portal.staff.metering import readings, states
from portal.supplier.models import WorkItem

SOURCES = [choice for choice in Reading.Source.choices if choice[0] not in Reading.DERIVED]


def _new_bills(point_id: int) -> QuerySet[Bill]:
    return from_now_on(Bill.objects.filter(supply__point=point_id))


def _corrected(bills: QuerySet[Bill]) -> Iterator[Block]:
    if new := list(bills):
        yield Notice(
            _("This reading corrects bills, and the customer gets the new ones."), "warning"
        )
        yield corrections(new)


@actions.register
class EnterReading(ObjectAction[Supply]):
    model, slug, title = Supply, "enter_reading", _("Enter a reading")
    roles = CLERKS
    settles = WorkItem.Kind.OPENING_READING
    may_be_ticked_off = True  # a reading of an earlier day serves as well

    def about(self) -> Iterable[Block]:
        yield from readings.of_supply(self.request, self.subject)

    def fields(self) -> dict[str, forms.Field]:
        day = self._likely_date()
        with suppress(ValueError):
            day = date.fromisoformat(self.request.POST.get("date", ""))
        return {
            "date": date_field(_("Read on"), initial=day),
            **states.fields(
                "state", _("Meter reading"), meters.in_place(self.subject.point, day).roles
            ),
            "source": forms.ChoiceField(
                label=_("Source"), choices=SOURCES, initial=Reading.Source.SUPPLIER
            ),
            "remark": forms.CharField(label=_("Remark"), max_length=500, required=False),
        }

    def clean(self, form: forms.Form) -> None:
        states.parse(
            form, "state", last=journey.last_reading(self.subject, form.cleaned_data["date"])
        )

    def preview(self, data: Data) -> Iterable[Block]:
        blocks: list[Block] = []
        with dry_run():
            new = _new_bills(self.subject.point_id)
            try:
                reading = self._report(data, insists=False)
            except journey.Doubtful as doubtful:
                blocks.append(Notice(doubtful.doubt.message, "warning"))
                reading = self._report(data, insists=True)
            shown = [
                (_("Date"), reading.date),
                (_("Meter reading"), readings.spelled(data["state"])),
                (_("Status"), reading.get_status_display()),
            ]
            return [*blocks, Facts("", shown), *_corrected(new)]

    def perform(self, data: Data) -> Done:
        new = _new_bills(self.subject.point_id)
        reading = self._report(data, insists=True)
        values = {
            "state": readings.spelled(data["state"]),
            "day": text.day(reading.date),
            "status": reading.get_status_display(),
        }
        message = _("The reading %(state)s of %(day)s is saved. Status: %(status)s.") % values
        if new.exists():
            message += " " + _("The corrected bills are issued and sent.")
        return Done(message)

    def _likely_date(self) -> date:
        supply, lacks_opening = self.subject, self.is_on_worklist()
        return min(self.today, supply.opening_date if lacks_opening else supply.days.last)

    def _report(self, data: Data, *, insists: bool) -> Reading:
        reading = Reading(
            date=data["date"], source=data["source"], remark=data["remark"], created_by=self.user
        )
        return journey.report(
            self.subject, reading, data["state"], today=self.today, insists=insists
        )


class Verdict(ObjectAction[Reading]):
    model = Reading
    roles = CLERKS

    def applies(self) -> bool:
        return self.subject.status == Reading.Status.QUERIED

    def about(self) -> Iterable[Block]:
        return readings.evidence(self.request, self.subject)


@actions.register
class Accept(Verdict):
    slug, title = "accept", _("Accept reading")
    settles = WorkItem.Kind.READING

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            new = _new_bills(self.subject.meter.point_id)
            journey.accept(Reading.objects.get(pk=self.subject.pk), by=self.user, today=self.today)
            blocks = list(_corrected(new))
        return blocks or [
            Notice(_("The reading will count for the next bill. No issued bill changes."))
        ]

    def perform(self, data: Data) -> Done:
        journey.accept(self.subject, by=self.user, today=self.today)
        return Done(_("The reading is accepted."))


@actions.register
class Reject(Verdict):
    slug, title = "reject", _("Reject reading")

    def fields(self) -> dict[str, forms.Field]:
        return {"reason": reason_field()}

    def preview(self, data: Data) -> Iterable[Block]:
        yield Notice(
            _("The reading will not count. If we can, we email the customer to read again.")
        )

    def perform(self, data: Data) -> Done:
        journey.reject(self.subject, reason=data["reason"], by=self.user)
        return Done(_("The reading is rejected: %(reason)s") % {"reason": data["reason"]})
