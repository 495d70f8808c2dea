from collections.abc import Iterable

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.billing.models import Bill
from portal.journeys.meters import exchanges
from portal.metering.models import Meter, Reading
from portal.metering.readings import measured
from portal.rules.registers import RegisterRole
from portal.staff.frame import actions
from portal.staff.frame.actions import Data, Done, ObjectAction, dry_run
from portal.staff.frame.blocks import Block, Notice, Table
from portal.staff.frame.forms import date_field
from portal.staff.frame.roles import CLERKS
from portal.staff.metering import readings, states

FACTS = ["number", "kind", "digits", "factor"]


@actions.register
class Exchange(ObjectAction[Meter]):
    model, slug, title = Meter, "exchange", _("Enter a meter exchange")
    roles = CLERKS
    form_template = "staff/exchange.html"

    def applies(self) -> bool:
        return self.subject.removed_date is None

    def about(self) -> Iterable[Block]:
        yield readings.latest(self.subject.readings.all())

    def fields(self) -> dict[str, forms.Field]:
        new = forms.fields_for_model(Meter, FACTS, labels={"number": str(_("New meter's number"))})
        return {
            "day": date_field(_("Exchanged on"), initial=self.today),
            **states.fields("last", _("Reading at removal"), self.subject.roles),
            **new,
            **states.fields(
                "first", _("Reading at installation"), list(RegisterRole), required=False
            ),
        }

    def clean(self, form: forms.Form) -> None:
        data = form.cleaned_data
        _new_meter(data).clean_fields(exclude=["point"])
        states.parse(form, "last", last=self._last(data))
        states.parse(form, "first", last=None)

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            self._exchange(data)
        yield Table(
            "",
            ["", _("Meter number"), _("Meter reading")],
            [
                [_("Old meter"), self.subject.number, readings.spelled(data["last"])],
                [_("New meter"), data["number"], readings.spelled(data["first"])],
            ],
        )
        billed = Bill.objects.unreversed().filter(supply__point=self.subject.point)
        if bill := billed.filter(last_date__gte=data["day"]).first():
            yield Notice(
                _("Bill %(bill)s covers this day. It will be corrected.") % {"bill": bill},
                "warning",
            )

    def perform(self, data: Data) -> Done:
        new = self._exchange(data)
        return Done(
            _("Meter %(new)s has replaced meter %(old)s.") % {"new": new, "old": self.subject}, new
        )

    def _last(self, data: Data) -> Reading | None:
        return measured(self.subject).filter(date__lt=data["day"]).last()

    def _exchange(self, data: Data) -> Meter:
        return exchanges.exchange(
            self.subject,
            _new_meter(data),
            day=data["day"],
            last_values=data["last"],
            first_values=data["first"],
            by_id=self.user.pk,
            today=self.today,
        )


def _new_meter(data: Data) -> Meter:
    return Meter(**{name: data[name] for name in FACTS})
