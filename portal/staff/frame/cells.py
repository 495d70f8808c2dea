"""Single values as staff read them, the same in lists, tables and exports."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.contrib.admin.utils import get_fields_from_path
from django.db.models import Manager, Model
from django.urls import NoReverseMatch, reverse
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from portal.base import text
from portal.base.fields import MoneyField
from portal.customers.models import User

# A field's path such as "contract__customer", or a label with a function of the row.
Column = str | tuple[StrOrPromise, Callable[[Any], object]]

# Model fields whose stored value means nothing to a reader, each with what spells it out.
SPELLED: dict[Any, Callable[[Any], object]] = {}


class Euros(Decimal):
    """An amount that is shown with its currency, and exported without."""


@dataclass(frozen=True)
class Link:
    label: object
    url: str

    def __str__(self) -> str:
        return plain(self.label)


def url_of(model: type[Model] | Model, view: str, *args: object) -> str:
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{view}", args=args)


def page_of(row: Model) -> str:
    """Empty for a row that has no page."""
    try:
        return url_of(row, "change", row.pk)
    except NoReverseMatch:
        return ""


def label_of(model: type[Model], column: Column) -> StrOrPromise:
    if isinstance(column, tuple):
        return capfirst(column[0])
    field: Any = get_fields_from_path(model, column)[-1]
    return capfirst(field.verbose_name)


def value_of(row: Any, column: Column) -> object:
    if isinstance(column, tuple):
        return column[1](row)
    name, _separator, rest = column.partition("__")
    value = getattr(row, name, None)
    if value is None:
        return None
    if rest:
        return value_of(value, rest)
    field = row._meta.get_field(name)
    if field in SPELLED:
        return SPELLED[field](value)
    if isinstance(value, User):
        return str(value)  # its page is the administrators' alone
    if isinstance(value, Manager):
        return list(value.all())
    if getattr(field, "choices", None):
        return getattr(row, f"get_{name}_display")()
    return Euros(value) if isinstance(field, MoneyField) else value


def plain(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return _("Yes") if value else _("No")
        case Euros():
            return text.euros(value)
        case list():
            return ", ".join(map(plain, value))
    return text.say(value)


def html(value: object) -> str:
    """Escaped. A row that has a page links to it."""
    match value:
        case Model() if url := page_of(value):
            return html(Link(value, url))
        case Link():
            return format_html('<a href="{}">{}</a>', value.url, str(value) or "–")
        case [_, *_]:
            return format_html_join(", ", "{}", ((html(item),) for item in value))
    return conditional_escape(plain(value) or "–")
