from django import forms
from django.utils.translation import gettext_lazy as _

from portal.web.forms import PageForm


class ErasureForm(PageForm):
    is_sure = forms.BooleanField(
        label=_("I know that I then lose my login, and the bills and letters in my inbox.")
    )
