"""Filters that every template has without loading them."""

from django import template

from portal.base import identifiers, prose, text
from portal.rules.registers import RegisterRole

register = template.Library()

register.filter("day", text.day)
register.filter("euros", text.euros)
register.filter("instant", text.instant)
register.filter("is_single_rate", lambda role: role == RegisterRole.ET)
register.filter("kwh", text.kwh)
register.filter("number", text.number)
register.filter("prose", prose.as_html)
register.filter("say", lambda value: text.unbroken(text.say(value)))
register.filter("iban", identifiers.spaced_iban)
register.filter("masked_iban", identifiers.masked_iban)
