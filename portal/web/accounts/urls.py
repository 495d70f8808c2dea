"""allauth's views at German addresses, under the names by which it finds them."""

from allauth.account import views as account
from allauth.mfa.base import views as mfa
from allauth.mfa.recovery_codes import views as codes
from allauth.mfa.totp import views as totp
from django.contrib.auth.decorators import login_required
from django.urls import path, re_path

from portal.web.accounts import views

urlpatterns = [
    path("", views.account, name="account"),
    path("anmelden/", account.login, name="account_login"),
    path("abmelden/", account.logout, name="account_logout"),
    path("registrieren/", account.signup, name="account_signup"),
    path("gesperrt/", account.account_inactive, name="account_inactive"),
    path("erneut-anmelden/", account.reauthenticate, name="account_reauthenticate"),
    path("email/", account.email, name="account_email"),
    path(
        "email/bestaetigen/",
        account.email_verification_sent,
        name="account_email_verification_sent",
    ),
    path("email/bestaetigen/<str:key>/", account.confirm_email, name="account_confirm_email"),
    path("passwort/", account.password_change, name="account_change_password"),
    path("passwort/festlegen/", account.password_set, name="account_set_password"),
    path("passwort/vergessen/", account.password_reset, name="account_reset_password"),
    path("passwort/gesendet/", account.password_reset_done, name="account_reset_password_done"),
    re_path(
        r"^passwort/neu/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        account.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path(
        "passwort/geaendert/",
        account.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    path("zwei-faktor/", mfa.index, name="mfa_index"),
    path("zwei-faktor/anmelden/", mfa.authenticate, name="mfa_authenticate"),
    path("zwei-faktor/erneut-anmelden/", mfa.reauthenticate, name="mfa_reauthenticate"),
    path("zwei-faktor/einschalten/", login_required(totp.activate_totp), name="mfa_activate_totp"),
    path("zwei-faktor/ausschalten/", totp.deactivate_totp, name="mfa_deactivate_totp"),
    path("zwei-faktor/codes/", codes.view_recovery_codes, name="mfa_view_recovery_codes"),
    path(
        "zwei-faktor/codes/neu/",
        login_required(codes.generate_recovery_codes),
        name="mfa_generate_recovery_codes",
    ),
    path(
        "zwei-faktor/codes/speichern/",
        codes.download_recovery_codes,
        name="mfa_download_recovery_codes",
    ),
]
