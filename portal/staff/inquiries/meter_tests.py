"""Staff record what a meter test has found."""

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.arrears import dunning_run
from portal.billing.models import Bill
from portal.inquiries import kinds, meter_tests
from portal.inquiries.kinds import Kind
from portal.inquiries.models import Post
from portal.rules.money import ZERO
from portal.staff.frame import actions
from portal.staff.frame.actions import Data
from portal.staff.frame.forms import euros_field
from portal.staff.frame.roles import Role
from portal.staff.inquiries.answering import Writing
from portal.staff.metering import faults


class TestResult(Writing):
    def applies(self) -> bool:
        return kinds.awaits_decision(self.subject) and self.subject.kind == Kind.METER_TEST


@actions.register
class Passed(TestResult):
    slug, title = "test_passed", _("The meter passed the test")

    def fields(self) -> dict[str, forms.Field]:
        cost = euros_field(_("Actual cost without VAT"), least=ZERO, required=False)
        waived = forms.BooleanField(label=_("Waive the fee"), required=False)
        return {
            **({"actual_cost": cost} if self.subject.shown_fee is None else {}),
            "is_waived": waived,
        }

    def write(self, data: Data) -> Post:
        return meter_tests.passed(self.subject, **data, by=self.user, now=self.now)


@actions.register
class Failed(TestResult):
    slug, title = "test_failed", _("The meter failed the test")
    roles = (Role.BILLING,)

    def fields(self) -> dict[str, forms.Field]:
        return faults.fields()

    def write(self, data: Data) -> Post:
        answer = meter_tests.failed(self.subject, **data, by=self.user, now=self.now)
        bills = Bill.objects.unreversed_at(meter_tests.meter_of(self.subject).point)
        dunning_run.after_correction(bills, today=self.today)
        return answer
