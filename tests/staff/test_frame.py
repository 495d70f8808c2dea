import pytest
from django.contrib import admin
from django.contrib.admin.utils import flatten, get_fields_from_path
from django.urls import reverse
from django.utils.functional import Promise
from lxml import html

from portal.banking.models import Line
from portal.contracts.models import Change
from portal.customers.models import Customer
from portal.rules.messages import Message
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.roles import Role
from portal.supplier import worklist
from portal.tariffs.models import ChargeRate, Tariff
from tests import world
from tests.staff.desk import clerk, confirm, preview, staff_pages, words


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
    fields = {field for page in staff_pages() for field in fields_shown(page)}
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
    links = page.xpath("//aside//a/@href")
    assert (url_of(Change, "add") in links) == (role == Role.TARIFFS)
    assert reverse("admin:accounting") in links


def test_a_confirmation_holds_only_for_the_row_that_was_previewed(billing):
    ChargeRate.objects.update(is_frozen=True)
    rates = ChargeRate.objects.filter(valid_from__year=2026).exclude(grid_area=None)
    one, other = rates.filter(charge=rates[0].charge)[:2]
    assert repr(one) == repr(other)
    shown = preview(billing, one.charge, "replace_rate", rate=one.pk, net="7")
    assert "nothing has been done yet" in words(confirm(billing, shown, rate=other.pk))
    assert not ChargeRate.objects.exclude(withdrawn_at=None).exists()


def test_a_list_cannot_be_filtered_by_a_column_that_it_masks(supplier):
    reader, address = clerk(Role.READER), url_of(Line, "changelist")
    assert reader.get(address, {"counterparty_iban__startswith": "DE0"}).status_code == 400
    assert reader.get(address, {"is_return__exact": "1", "state": "open"}).status_code == 200


@pytest.mark.long
def test_every_filter_that_a_list_offers_opens(supplier):
    boss, opened = clerk(), 0
    for page in admin.site._registry.values():
        if page.list_filter:
            address = url_of(page.model, "changelist")
            for group in html.fromstring(boss.get(address).content).xpath(
                "//*[@data-filter-title]"
            ):
                assert boss.get(address + group.xpath(".//a/@href")[-1]).status_code == 200
                opened += 1
    assert opened > 30


@pytest.mark.parametrize("role", [Role.READER, Role.SERVICE])
def test_a_download_is_offered_only_to_those_who_may_fetch_it(supplier, role):
    world.supply_since()
    customer = Customer.objects.get()
    links = html.fromstring(clerk(role).get(page_of(customer)).content).xpath("//main//a/@href")
    assert (url_of(customer, "archive", customer.pk) in links) == (role == Role.SERVICE)


def test_any_page_says_why_its_row_is_on_the_worklist(pricing):
    tariff, cause = Tariff.objects.first(), Message("No bill is due today.")
    worklist.add(worklist.Kind.MISSING_DATA, tariff, cause=cause, due_date=world.TODAY)
    assert "Figures to enter: No bill is due today." in words(pricing.get(page_of(tariff)))
