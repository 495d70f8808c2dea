"""Staff record what a meter test has found."""

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.inquiries import kinds, meter_tests
from portal.inquiries.kinds import Kind
from portal.inquiries.models import Post
from portal.staff.frame import actions
from portal.staff.frame.actions import Data
from portal.staff.frame.forms import date_field
from portal.staff.frame.roles import Role
from portal.staff.inquiries.answering import Writing


class TestResult(Writing):
    def applies(self) -> bool:
        return kinds.awaits_decision(self.subject) and self.subject.kind == Kind.METER_TEST


@actions.register
class Passed(TestResult):
    slug, title = "test_passed", _("The meter passed the test")

    def fields(self) -> dict[str, forms.Field]:
        cost = forms.DecimalField(
            label=_("Actual cost without VAT"),
            min_value=0,
            max_digits=8,
            decimal_places=2,
            localize=True,
            required=False,
        )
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
        return {
            "error_percent": forms.DecimalField(
                label=_("Counted too much, in percent"),
                help_text=_("Negative if it counted too little."),
                max_digits=4,
                decimal_places=2,
                localize=True,
            ),
            "since": date_field(
                _("Faulty since"),
                help_text=_("If that is not known, only the last bill is corrected."),
                required=False,
            ),
        }

    def write(self, data: Data) -> Post:
        return meter_tests.failed(self.subject, **data, by=self.user, now=self.now)
