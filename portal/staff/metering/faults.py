"""What a failed meter test has found."""

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.staff.frame.forms import date_field


def fields() -> dict[str, forms.Field]:
    return {
        "error_percent": forms.DecimalField(
            label=_("Counted too much, in percent"),
            help_text=_("With a minus sign if it counted too little."),
            max_digits=4,
            decimal_places=2,
            localize=True,
        ),
        "since": date_field(
            _("Faulty since"),
            required=False,
            help_text=_("Only if that is established. Otherwise the latest bill is corrected."),
        ),
    }
