"""What a price letter says when levies or grid charges have moved since the old price was agreed.

The yearly levies are 2.651 ct in 2025 and 2.946 ct in 2026. Each rise adds 2 ct to the unit price.
"""

from datetime import date
from decimal import Decimal

import pytest

from portal.contracts.models import Notice
from portal.daily import steps
from portal.demo import people
from portal.journeys.changes import effects, planning
from portal.tariffs.models import Charge
from tests import world
from tests.charges import passed_through_rise, set_rate
from tests.staff.desk import clerk, preview, words
from tests.web.visitor import Visitor
from tests.world import FIVE, supply_since

pytestmark = pytest.mark.usefixtures("supplier")

JULY_2025, NEW_YEAR, JANUARY = date(2025, 7, 1), date(2026, 1, 1), date(2026, 1, 5)
APRIL, JUNE, SEPTEMBER = date(2026, 4, 1), date(2026, 6, 1), date(2026, 9, 1)
GRID, TAX = "grid-energy", "electricity-tax"


def tariff_of(supply):
    return supply.contract.tariff_on(NEW_YEAR)


def rise(supply, day=APRIL):
    return world.price_rise(tariff_of(supply), day)


def effect_of(change, today=JANUARY):
    planner = planning.Planner(change, today=today)
    (effect,) = planner.plan(planner.candidates().get()).effects
    return effect


def split(effect):
    """The change in the charges and in the supplier's share."""
    sums = (effects.total([effect], figure) for figure in ("charges", "suppliers_share"))
    return tuple(str(after - before) for before, after in sums)


def rates(effect, code):
    return tuple(
        next((str(each.net) for each in side.prices.parts if each.component.code == code), None)
        for side in (effect.before, effect.after)
    )


def test_the_old_price_shows_the_grid_charge_that_it_was_based_on(supply):
    set_rate(GRID, "6.90", NEW_YEAR)
    effect = effect_of(rise(supply))
    assert rates(effect, GRID) == ("5.53", "6.90")
    # 2,900 kWh × 1.37 ct = 39.73, and × 0.295 ct = 8.56, of 2,900 × 2 ct = 58.00
    assert split(effect) == ("48.29", "9.71")
    assert effect.after.yearly - effect.before.yearly == Decimal("69.02")


@pytest.mark.long
@pytest.mark.parametrize(
    ("terms", "charges", "share"),
    [
        # The levies are on top and already paid. 23,000 kWh × 1.37 ct, and × 0.63 ct
        ("business", "315.10", "144.90"),
        ("household", "48.29", "9.71"),
        # All charges are on top and already paid. 4,200 kWh × 2 ct
        ("devices", "0.00", "84.00"),
        ("special", "29.97", "6.03"),  # 1,800 kWh × 1.665 ct, and × 0.335 ct
        ("heating", "153.18", "30.82"),  # likewise with 9,200 kWh
    ],
)
def test_each_set_of_terms_splits_the_rise_truthfully(terms, charges, share):
    supply = supply_since(person=FIVE[terms])
    set_rate(GRID, "6.90", NEW_YEAR)
    found = split(effect_of(rise(supply)))
    for amount, expected in zip(found, (charges, share), strict=True):
        assert abs(Decimal(amount) - Decimal(expected)) <= Decimal("0.01")  # lines are rounded


def test_a_rise_that_was_waived_so_far_is_not_put_down_to_the_supplier(supply):
    set_rate(TAX, "3.05", date(2025, 3, 1))
    effect = effect_of(passed_through_rise(tariff_of(supply), JULY_2025), date(2025, 5, 5))
    assert (rates(effect, TAX), rates(effect, "waived")) == (("2.05", "3.05"), (None, None))
    assert split(effect) == ("29.00", "0.00")


def test_a_fall_that_was_passed_on_is_what_the_old_price_shows(supply):
    set_rate(TAX, "1.05", date(2025, 2, 1))
    set_rate(TAX, "3.05", date(2025, 3, 1))
    effect = effect_of(rise(supply, JULY_2025), date(2025, 5, 5))
    assert rates(effect, TAX) == ("1.05", "3.05")
    assert split(effect) == ("58.00", "58.00")


def test_a_new_levy_has_no_old_rate(supply):
    first = date(2025, 3, 1)
    levy = Charge.objects.create(
        name="Neu", code="new", kind="levy", unit="ct/kWh", is_yearly=False, first_date=first
    )
    levy.rates.create(valid_from=first, net=Decimal("0.50"))
    effect = effect_of(rise(supply, JULY_2025), date(2025, 5, 5))
    assert rates(effect, "new") == (None, "0.50")
    assert split(effect) == ("14.50", "43.50")  # the new sheet has the levy inside


def test_a_module_does_not_shift_the_suppliers_share(supply):
    supply.modules.create(valid_from=date(2025, 2, 1), module="2")
    set_rate(GRID, "6.90", NEW_YEAR)
    set_rate("grid-module-2", "2.76", NEW_YEAR)
    assert split(effect_of(rise(supply))) == ("48.29", "9.71")


@pytest.mark.long
def test_a_second_change_starts_from_what_the_first_letter_said(supply):
    set_rate(GRID, "6.90", NEW_YEAR)
    change = rise(supply)
    first = effect_of(change)
    world.announce(change, date(2026, 2, 2))
    set_rate(GRID, "7.40", date(2026, 7, 1))
    second = effect_of(rise(supply, SEPTEMBER), JUNE)
    assert second.before.suppliers_share == first.after.suppliers_share
    assert rates(second, GRID) == ("6.90", "7.40")
    assert split(second) == ("14.50", "43.50")


@pytest.mark.long
def test_a_letter_about_passed_through_parts_leaves_the_basis_of_the_price_alone(supply):
    set_rate(GRID, "6.90", NEW_YEAR)
    set_rate(TAX, "3.05", NEW_YEAR)
    world.announce(passed_through_rise(tariff_of(supply), APRIL), date(2026, 2, 2))
    effect = effect_of(rise(supply, SEPTEMBER), JUNE)
    assert (rates(effect, GRID), rates(effect, TAX)) == (("5.53", "6.90"), ("3.05", "3.05"))
    assert split(effect) == ("48.29", "9.71")


@pytest.mark.long
def test_a_second_letter_waits_until_the_first_has_left(supply):
    day = date(2026, 2, 2)
    planning.release(rise(supply), today=day)
    steps.changes(day)
    planning.release(rise(supply, date(2026, 4, 2)), today=day)
    steps.changes(date(2026, 2, 10))
    first, second = Notice.objects.all()
    assert (first.status, second.status) == ("written", "planned")
    world.dispatch(date(2026, 2, 10))
    steps.changes(date(2026, 3, 2))
    second.refresh_from_db()
    assert (second.status, second.yearly_before) == ("written", first.yearly_after)


@pytest.mark.long
def test_the_letter_the_preview_and_the_contracts_page_give_the_same_figures(clock):
    supply = supply_since(person=people.ERIKA)
    set_rate(GRID, "6.90", NEW_YEAR)
    change, day = rise(supply), date(2026, 2, 2)
    clock.move_to(day)
    page = words(preview(clerk(), change, "release"))
    world.announce(change, day)
    letter = world.pdf_text(change.notices.get().document)
    for text in (page, letter):
        assert "Änderung Abgaben und Entgelte 48,29 €" in text
        assert "Änderung des Versorgeranteils 9,71 €" in text
    assert "ct/kWh 5,53 6,90" in letter and "Seite 1 / 2" in letter
    online = Visitor(supply.contract.customer.user).open(f"/vertrag/{supply.contract_id}/").text
    # (120.00 + 2,900 kWh × 28.5 ct) × 1.19, and the same at 30.5 ct
    assert all("1.126,34" in text and "1.195,36" in text for text in (page, letter, online))
