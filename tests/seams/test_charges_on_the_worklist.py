"""Changed levies and grid charges reach the worklist, and a run totals what it has waived.

Erika uses 2,900 kWh. Her electricity tax is on top, and all else is inside her price.
"""

from datetime import date
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command

from portal.billing.models import Run
from portal.contracts.models import Change, Contract, Supply
from portal.daily import job, steps
from portal.demo import people
from portal.journeys.changes import planning, reviews
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.roles import Role
from portal.staff.home.work import url_for
from portal.supplier import worklist
from portal.tariffs.models import ChargeRate
from tests import world
from tests.charges import passed_through_rise, set_rate
from tests.staff.desk import clerk, do, errors, submit, words
from tests.world import supply_since, work

pytestmark = pytest.mark.usefixtures("supplier")

MONDAY, JULY = date(2025, 5, 5), date(2025, 7, 1)
OCTOBER, NEW_YEAR = date(2025, 10, 27), date(2026, 1, 1)
GRID, TAX = "grid-energy", "electricity-tax"
UP, DOWN = worklist.Kind.CHARGES_UP, worklist.Kind.CHARGES_DOWN


def found(kind, today=MONDAY):
    reviews.put_on_worklist(today)
    return " | ".join(item.cause_en for item in work(kind)).replace("\xa0", " ")


def test_unchanged_charges_need_nothing(supply):
    assert (found(UP), found(DOWN)) == ("", "")


def test_a_passed_through_rise_is_reported_with_its_euros_and_its_last_day(supply):
    set_rate(TAX, "3.05", JULY)
    assert reviews.put_on_worklist in job.STEPS
    assert found(UP) == (
        "Passed-through parts rise by 29.00 € a year, net (contracts: 1). Bills waive that until "
        "a letter has announced it. For new prices from 1 Jul 2025, the first letters must "
        "leave by 14 May 2025."
    )
    assert work(UP)[0].due_date == date(2025, 5, 10)  # four days to print


def test_new_years_charges_inside_the_price_are_reported_in_autumn(supply):
    set_rate(GRID, "6.90", NEW_YEAR)
    assert found(UP, MONDAY) == ""
    # 2,900 kWh × (1.37 ct of grid charges + 0.295 ct of levies)
    assert "inside the prices rise by 48.29 € a year" in found(UP, OCTOBER)
    assert work(UP)[0].due_date < date(2025, 11, 19)  # six weeks ahead


def test_the_next_rise_is_not_hidden_by_an_older_one(supply):
    set_rate(TAX, "2.15", date(2025, 3, 1))
    set_rate(TAX, "3.05", date(2025, 9, 1))
    assert "29.00 €" in found(UP) and "from 1 Sep 2025" in found(UP)


@pytest.mark.parametrize("net", ["3.05", "1.05"])
def test_terms_that_pass_all_parts_through_need_nothing(net):
    supply_since(person=people.ERIKAS_HEAT_PUMP)
    set_rate(TAX, net, JULY)
    assert (found(UP), found(DOWN)) == ("", "")


@pytest.mark.long
def test_a_guaranteed_price_is_reported_only_as_its_guarantee_runs_out():
    supply_since(date(2024, 12, 1), people.OTTO)  # guaranteed through 2025
    assert found(UP, MONDAY) == ""
    # 9,200 kWh × (2.946 − 1.574 ct of levies)
    assert "126.22 €" in found(UP, OCTOBER) and "from 1 Jan 2026" in found(UP, OCTOBER)


def test_a_contract_that_ends_first_is_left_out(supply):
    set_rate(TAX, "3.05", JULY)
    Contract.objects.update(end_date=date(2025, 6, 30))
    Supply.objects.update(last_date=date(2025, 6, 30))
    assert found(UP) == ""


@pytest.mark.long
def test_a_falling_tax_obliges_a_new_calculation_even_if_grid_charges_outweigh_it():
    supply_since(person=people.JANE)
    set_rate(TAX, "0.05", JULY)
    set_rate(GRID, "8.53", JULY)
    assert "fall by 36.00 € a year" in found(DOWN)  # 1,800 kWh × 2 ct
    assert "rise by 18.00 € a year" in found(UP)


def test_a_fall_that_bills_pass_on_by_themselves_needs_nothing(supply):
    set_rate(TAX, "0.05", JULY)
    assert found(DOWN) == ""


def test_a_fall_for_the_new_year_waits_until_all_its_rates_are_known():
    supply_since(person=people.JANE)
    set_rate(TAX, "0.05", NEW_YEAR)
    ChargeRate.objects.filter(charge__code=GRID, valid_from__gte=NEW_YEAR).delete()
    assert found(DOWN, OCTOBER) == ""
    set_rate(GRID, "5.53", NEW_YEAR)
    assert "fall by 30.69 € a year" in found(DOWN, OCTOBER)  # 1,800 kWh × (2 − 0.295 ct)


@pytest.mark.long
def test_a_new_price_sheet_settles_the_fall_for_good():
    supply = supply_since(person=people.JANE)
    set_rate(TAX, "0.05", JULY)
    assert found(DOWN)
    planning.release(world.price_rise(supply.contract.tariff_on(JULY), JULY), today=MONDAY)
    assert not work(DOWN) and not found(DOWN)
    steps.changes(MONDAY)
    world.dispatch(MONDAY)
    steps.changes(MONDAY)
    assert not found(DOWN) and not found(DOWN, JULY)


@pytest.mark.long
def test_what_a_change_leaves_undone_comes_back(supply):
    set_rate(TAX, "3.05", JULY)
    set_rate(GRID, "6.53", JULY)
    assert "Passed-through" in found(UP) and "inside the prices" in found(UP)
    world.announce(passed_through_rise(supply.contract.tariff_on(JULY), JULY), MONDAY)
    assert found(UP).startswith("Levies and charges inside the prices rise by 29.00 €")


def test_a_mistyped_rate_that_is_put_right_closes_the_item(supply):
    set_rate(TAX, "20.5", JULY)
    assert found(UP)
    ChargeRate.objects.filter(valid_from=JULY).update(net=Decimal("2.05"))
    assert not found(UP)


def test_a_rise_that_staff_choose_to_bear_stays_away_until_the_rates_change(supply):
    set_rate(TAX, "3.05", JULY)
    found(UP)
    worklist.close(UP, work(UP)[0].subject, by=supply.contract.customer.user)
    assert not found(UP, date(2025, 6, 2))
    set_rate(TAX, "4.05", JULY)
    assert "58.00 €" in found(UP, date(2025, 6, 3))


@pytest.mark.long
def test_a_new_contract_is_added_to_the_sum(supply):
    set_rate(TAX, "3.05", JULY)
    found(UP)
    supply_since(date(2025, 6, 1), people.NEWCOMER)
    assert "54.00 € a year, net (contracts: 2)" in found(UP)  # 2,900 + 2,500 kWh


def test_a_day_without_news_reads_no_contract(supply, django_assert_max_num_queries):
    set_rate(TAX, "3.05", JULY)
    found(UP)
    with django_assert_max_num_queries(9) as queries:
        reviews.put_on_worklist(date(2025, 5, 6))
    assert not [query for query in queries if "contracts_contract" in query["sql"]]


@pytest.mark.long
def test_the_item_leads_a_clerk_to_the_released_change(supply, clock):
    set_rate(TAX, "3.05", JULY)
    clock.move_to(MONDAY)
    found(UP)
    desk = clerk(Role.TARIFFS, language="en")
    page = desk.get(url_for(desk.get(page_of(work(UP)[0])).wsgi_request, work(UP)[0]))
    assert "29.00 €" in words(page)
    assert "This is a draft" in words(submit(desk, page, {"reason": "Die Stromsteuer steigt."}))
    change = Change.objects.get()
    assert (change.kind, change.wished_date) == ("passed_through_rise", JULY)
    do(desk, change, "release")
    assert not work(UP) and not found(UP)


@pytest.mark.long
def test_a_new_calculation_cannot_be_drafted_without_a_new_sheet(clock):
    tariff = supply_since(person=people.JANE).contract.tariff_on(JULY)
    set_rate(TAX, "0.05", JULY)
    clock.move_to(MONDAY)
    found(DOWN)
    desk, page = clerk(Role.TARIFFS, language="en"), url_of(tariff, "recalculate", tariff.pk)
    assert errors(submit(desk, page, {"reason": "…"})) == ["This field is required."]
    sheet = tariff.sheets.create(valid_from=JULY)
    submit(desk, page, {"reason": "…", "sheet": sheet.pk})
    assert list(Change.objects.values_list("kind", "sheet")) == [("price", sheet.pk)]


@pytest.mark.long
@pytest.mark.parametrize("simulate", [True, False])
def test_a_run_totals_what_it_waived(supply, clock, tasks_dropped, simulate):
    set_rate(TAX, "3.05", JULY)
    other = supply_since(person=people.NEWCOMER)
    for each, half in ((supply, 1500), (other, 1200)):
        world.pay_all_due(each, date(2025, 12, 31))
        world.read(each, date(2025, 6, 30), ET=10_000 + half)
        world.read(each, date(2025, 12, 31), ET=10_000 + 2 * half)
    clock.move_to(date(2026, 1, 8))
    report = StringIO()
    call_command("billing_run", simulate=simulate, stdout=report)
    # (1,500 + 1,200 kWh) × 1 ct
    assert "Rises waived: 27.00 EUR net. Bills that waive one: 2" in report.getvalue()
    desk = clerk(Role.BILLING)
    assert "Verzicht insgesamt, netto 27,00 €" in words(desk.get(page_of(Run.objects.get())))
