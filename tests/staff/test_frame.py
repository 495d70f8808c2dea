import pytest
from django.contrib import admin
from django.contrib.admin.utils import flatten, get_fields_from_path
from django.urls import reverse
from django.utils.functional import Promise
from lxml import html

from portal.contracts.models import Change
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.pages import StaffAdmin
from portal.staff.frame.roles import Role
from tests import world
from tests.staff.desk import clerk


def fields_shown(page):
    named = [*page.columns, *flatten(page.fields or ())]
    for _title, options in page.fieldsets or ():
        named += flatten(options["fields"])
    own = {field.name for field in page.opts.get_fields()}
    paths = [name for name in named if isinstance(name, str) and name.split("__")[0] in own]
    if hasattr(page.model, "history"):
        paths += [each.name for each in page.opts.fields if each.editable and not each.primary_key]
    return [get_fields_from_path(page.model, path)[-1] for path in paths]


def test_no_page_labels_a_field_with_its_name_in_the_code():
    pages = [page for page in admin.site._registry.values() if isinstance(page, StaffAdmin)]
    fields = {field for page in pages for field in fields_shown(page)}
    assert len(fields) > 100
    assert [str(each) for each in fields if not isinstance(each.verbose_name, Promise)] == []


def test_rare_actions_are_folded_away_and_everyday_ones_are_not(supplier):
    supply = world.supply_since()
    page = html.fromstring(clerk(Role.SERVICE).get(page_of(supply)).content)
    folded = page.xpath("//main//details//a/@href")
    assert url_of(supply, "choose_cycle", supply.pk) in folded
    everyday = url_of(supply, "enter_reading", supply.pk)
    assert everyday not in folded and everyday in page.xpath("//main//a/@href")


@pytest.mark.parametrize("role", [Role.TARIFFS, Role.BILLING])
def test_the_first_page_leads_to_a_price_change_only_those_who_may_make_one(supplier, role):
    page = html.fromstring(clerk(role).get(reverse("admin:index")).content)
    jobs = page.xpath("//aside//a/@href")
    assert (url_of(Change, "add") in jobs) == (role == Role.TARIFFS)
    assert reverse("admin:accounting") in jobs
