"""The menu's groups. A page names its group and its place in it: `menu = (CUSTOMERS, 20)`."""

from dataclasses import dataclass

from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Heading:
    position: int
    title: StrOrPromise


CUSTOMERS = Heading(10, pgettext_lazy("menu", "Customer service"))
METERING = Heading(20, pgettext_lazy("menu", "Metering"))
BILLING = Heading(30, pgettext_lazy("menu", "Billing"))
MONEY = Heading(40, pgettext_lazy("menu", "Payments"))
ARREARS = Heading(43, pgettext_lazy("menu", "Arrears"))
ACCOUNTING = Heading(46, pgettext_lazy("menu", "Accounting"))
POST = Heading(50, pgettext_lazy("menu", "Post"))
TARIFFS = Heading(60, pgettext_lazy("menu", "Tariffs and prices"))
MASTER_DATA = Heading(70, pgettext_lazy("menu", "Master data"))
ADMINISTRATION = Heading(90, pgettext_lazy("menu", "Administration"))
