"""The stored tariffs give the figures that their suppliers published."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from portal.demo import figures, tariffs
from portal.rules.messages import Refusal
from portal.supplier.models import GridArea
from portal.tariffs import gaps, offers, quotes
from portal.tariffs.catalog import Catalog
from portal.tariffs.fees import fee_on
from portal.tariffs.models import ChargeRate, Fee, Tariff
from portal.tariffs.price_lists import price_list
from portal.tariffs.sites import Site
from tests.world import TODAY, work

pytestmark = pytest.mark.usefixtures("supplier")


def site(meter_kind="two_rate", area="Musterstadt", **facts):
    return Site.typical(
        grid_area_id=GridArea.objects.get(name=area).pk, meter_kind=meter_kind, **facts
    )


def versions(slug, day):
    sheet, terms = offers.versions_on(Tariff.objects.get(slug=slug), day)
    return {"sheet": sheet, "terms": terms, "catalog": Catalog()}


def totals(slug, day, where):
    prices = price_list(**versions(slug, day), site=where, day=day)
    return [
        (each.component.name, each.from_kwh, str(each.net), str(each.gross))
        for each in prices.totals
    ]


def test_the_business_sheet_adds_the_levies_of_2021_to_each_tier():
    figures.enter_year(2021)
    assert totals(tariffs.BUSINESS, date(2021, 1, 1), site()) == [
        ("Arbeitspreis HT", 0, "23.063", "27.445"),
        ("Arbeitspreis HT", 10_000, "22.763", "27.088"),
        ("Arbeitspreis HT", 30_000, "22.273", "26.505"),
        ("Arbeitspreis NT", 0, "20.594", "24.507"),
        ("Grundpreis", 0, "10.08", "12.00"),
        ("Abrechnungspreis", 0, "6.00", "7.14"),
    ]


@pytest.mark.parametrize(
    ("day", "arrangement", "gross"),
    [
        (date(2023, 12, 31), "joint", ["48.99", "43.35", "145.00"]),
        (date(2024, 1, 1), "joint", ["32.30", "25.80", "168.00"]),
        (date(2023, 12, 31), "separate", ["43.80", "43.80", "95.00"]),
        (date(2024, 1, 1), "separate", ["26.24", "26.24", "118.00"]),
    ],
)
def test_the_heating_sheet_depends_on_the_day_and_the_metering(day, arrangement, gross):
    assert [row[3] for row in totals(tariffs.HEATING, day, site(arrangement=arrangement))] == gross


@pytest.mark.parametrize(("low", "gross"), [(2999, "2807.21"), (3000, "2782.45")])
def test_a_quote_across_the_tier_boundary_equals_the_worked_cases(low, gross):
    figures.enter_year(2021)
    day = date(2021, 1, 1)
    kwh = {"HT": Decimal(7000), "NT": Decimal(low)}
    quote = quotes.quote(
        **versions(tariffs.BUSINESS, day), site=site(), yearly_kwh=kwh, start_date=day
    )
    assert quote.bill.gross == Decimal(gross)


@pytest.mark.parametrize(
    ("module", "gross", "instalment"), [("1", "1283.96", 117), ("2", "1182.69", 108)]
)
def test_a_device_quote_equals_the_worked_cases(module, gross, instalment):
    day = date(2026, 1, 1)
    quote = quotes.quote(
        **versions(tariffs.DEVICES, day),
        site=site("smart", module=module),
        yearly_kwh={"ET": Decimal(4000)},
        start_date=day,
    )
    assert (quote.bill.gross, quote.instalment) == (Decimal(gross), instalment)


def test_the_row_that_fits_a_site_most_closely_applies():
    assert totals(tariffs.HOUSEHOLD, TODAY, site("modern"))[1][2] == "132.00"
    assert totals(tariffs.HOUSEHOLD, TODAY, site("single_rate"))[1][2] == "120.00"
    assert totals(tariffs.SPECIAL, TODAY, site("single_rate", "Musterland"))[0][2] == "29.10"


def test_a_two_rate_tariff_is_refused_for_a_single_rate_meter():
    with pytest.raises(Refusal, match="no price per kWh for this meter"):
        totals(tariffs.HEATING, TODAY, site("single_rate"))


def test_a_quote_carries_missing_levies_forward_and_says_so():
    ChargeRate.objects.filter(valid_from__year=2027).delete()
    kwh = {"ET": Decimal(4000)}
    quote = quotes.quote(
        **versions(tariffs.DEVICES, TODAY),
        site=site("smart", module="1"),
        yearly_kwh=kwh,
        start_date=date(2027, 1, 1),
    )
    assert (quote.bill.gross, quote.is_carried_forward) == (Decimal("1283.96"), True)


def test_staff_are_warned_from_late_october_until_next_years_levy_is_entered():
    ChargeRate.objects.filter(charge__code="kwkg", valid_from__year=2027).delete()
    gaps.put_on_worklist(date(2026, 10, 1))
    assert not work("missing_data")
    gaps.put_on_worklist(date(2026, 10, 26))
    assert [(item.title, item.due_date) for item in work("missing_data")] == [
        ("KWKG-Umlage", date(2027, 1, 1))
    ]
    figures.enter_year(2027)
    gaps.put_on_worklist(date(2026, 10, 27))
    assert not work("missing_data")


@pytest.mark.parametrize(
    ("slug", "kind", "cost", "gross"),
    [
        (tariffs.BUSINESS, "reminder", None, "2.50"),
        (tariffs.BUSINESS, "reconnection", None, "37.49"),
        (tariffs.DEVICES, "reconnection", None, "50.00"),
        (tariffs.DEVICES, "access_refused", None, "41.65"),
        (tariffs.SPECIAL, "reconnection", None, "50.50"),
        (tariffs.SPECIAL, "reconnection_late", None, "114.50"),
        (tariffs.HOUSEHOLD, "returned_debit", "3.00", "7.00"),
        (tariffs.HOUSEHOLD, "reconnection_late", "40.00", "63.07"),
        (tariffs.HOUSEHOLD, "reconnection_late", "100.00", "119.00"),
    ],
)
def test_a_fees_gross_amount_is_derived(slug, kind, cost, gross):
    fee = fee_on(Tariff.objects.get(slug=slug), kind, TODAY)
    assert fee.gross(vat_percent=Decimal(19), actual_cost=cost and Decimal(cost)) == Decimal(gross)


def test_a_gross_fee_that_no_net_amount_gives_is_refused_with_the_nearest():
    fee = Fee(kind="reprint", amount=Decimal("15.00"), vat=Fee.Vat.INCLUDED, valid_from=TODAY)
    with pytest.raises(ValidationError, match="15,01"):
        fee.clean()
