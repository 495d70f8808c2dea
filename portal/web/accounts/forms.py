"""allauth's forms in plainer words. A new password is asked for once, as the first one is."""

from typing import Any

from allauth.account import forms
from allauth.mfa.totp import forms as totp
from django.utils.translation import gettext_lazy as _


class ChangePasswordForm(forms.ChangePasswordForm):
    password2 = None


class SetPasswordForm(forms.SetPasswordForm):
    password2 = None


class ResetPasswordKeyForm(forms.ResetPasswordKeyForm):
    password2 = None


class ActivateTOTPForm(totp.ActivateTOTPForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["code"].label = _("Code from the app")
