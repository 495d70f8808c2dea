"""allauth's forms for a new password, which ask for it once, as the first password is asked."""

from allauth.account import forms


class ChangePasswordForm(forms.ChangePasswordForm):
    password2 = None


class SetPasswordForm(forms.SetPasswordForm):
    password2 = None


class ResetPasswordKeyForm(forms.ResetPasswordKeyForm):
    password2 = None
