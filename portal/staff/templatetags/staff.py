from django import template

from portal.staff.frame import cells

register = template.Library()

register.filter("cell", cells.html)
