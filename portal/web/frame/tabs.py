"""The customer's main menu."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise


class Tab(NamedTuple):
    view: str
    label: StrOrPromise
    icon: str
    folders: tuple[str, ...]  # the first parts of the addresses that lie under it


TABS = (
    Tab(
        "overview",
        _("Overview"),
        "home",
        ("uebersicht", "vertrag", "umzug", "tarifwechsel", "abrechnung"),
    ),
    Tab("meters", _("Meters"), "meter", ("zaehler", "verbrauch", "geraete", "modulberater")),
    Tab("payments", _("Payments"), "euro", ("zahlungen", "rueckstand")),
    Tab("inbox", _("Inbox"), "mail", ("postfach", "rechnung")),
    Tab("account", pgettext_lazy("login", "Account"), "person", ("konto", "anliegen", "code")),
)


def view_above(path: str) -> str:
    folder = path[1:].partition("/")[0]
    return next((tab.view for tab in TABS if folder in tab.folders), "")
