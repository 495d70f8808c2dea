"""What the pages' templates need beyond Django's own tags."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from django import forms, template
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from portal.base.text import pick
from portal.contracts.models import Supply
from portal.metering import meters
from portal.metering.models import Meter
from portal.tariffs.models import Tariff
from portal.web import layout
from portal.web.forms import PageForm
from portal.web.frame import tabs
from portal.web.layout import Branch, Group, Item, Snippet

register = template.Library()
register.filter("or_english", pick)
register.filter("tab_above", tabs.view_above)
register.simple_tag(lambda: tabs.TABS, name="main_menu")


@register.filter
def arranged(form: forms.BaseForm) -> list[dict[str, Any]]:
    """Any form's visible fields, as the tree that `web/items.html` walks."""
    names = [field.name for field in form.visible_fields()]
    return [_node(form, item) for item in (form.layout() if isinstance(form, PageForm) else names)]


@register.filter
def faulty(form: forms.BaseForm) -> list[forms.BoundField]:
    """In the order in which the page shows them."""
    shown = list(layout.names(form.layout())) if isinstance(form, PageForm) else []
    place = {name: index for index, name in enumerate(shown)}
    fields = (field for field in form.visible_fields() if field.errors)
    return sorted(fields, key=lambda field: place.get(field.name, len(place)))


@register.filter
def problems(field: forms.BoundField) -> list[str]:
    """Says what to do where Django would say that a field is required."""
    match field.field:
        case forms.BooleanField():
            plea = _("Please tick this box.")
        case forms.ChoiceField():
            plea = _("Please choose one of these.")
        case _:
            plea = _("Please fill this in.")
    stock = forms.Field.default_error_messages["required"]
    return [plea if error == stock else str(error) for error in field.errors]


@register.filter
def in_lines(address: str) -> list[str]:
    return address.split(", ")


@register.filter
def control(field: forms.BoundField) -> str:
    """A placeholder would only repeat the label, in pale grey."""
    if field.widget_type == "select":
        field.field.widget.template_name = "web/select.html"
    return field.as_widget(attrs={"placeholder": False})


@register.filter
def tariff_of(supply: Supply) -> Tariff:
    return supply.contract.tariff_on(supply.day_or_last(timezone.localdate()))


@register.filter
def meter_of(supply: Supply) -> Meter:
    """After a move, the meter that they had, and not a later tenant's."""
    return meters.in_place(supply.point, supply.day_or_last(timezone.localdate()))


@register.simple_tag(takes_context=True)
def fixed(context: template.Context, name: str, **values: str) -> str:
    """Includes a template that is the same for everyone. Each version is rendered once."""
    assert context.template is not None
    return _rendered(context.template.engine.get_template(name), get_language(), **values)


@lru_cache
def _rendered(part: template.Template, language: str, **values: str) -> str:
    # It gets nothing of the request, so that nothing of one visitor can reach the next.
    return part.render(template.Context({"LANGUAGE_CODE": language, **values}))


def _node(form: forms.BaseForm, item: Item) -> dict[str, Any]:
    def nodes(items: Sequence[Item]) -> list[dict[str, Any]]:
        return [_node(form, each) for each in items]

    match item:
        case Group():
            return {"title": item.title, "hint": item.hint, "children": nodes(item.items)}
        case Branch():
            return {"field": form[item.control], "when": item.when, "children": nodes(item.items)}
        case Snippet():
            return {"template": item.template}
    return {"field": form[item]}
