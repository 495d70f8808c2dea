from django import template

from portal.customers import codes

register = template.Library()
register.filter("access_code", codes.spell)
