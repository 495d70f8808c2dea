from datetime import date
from decimal import Decimal as D

import pytest

from portal.contracts import cases
from portal.contracts.models import LevyRelief
from portal.demo import people, tariffs
from portal.journeys.modules import devices, relief_list, reliefs
from portal.journeys.switching import tariff_change
from portal.metering.models import Device, SupplyPoint
from portal.rules.messages import Refusal
from portal.rules.periods import Period
from portal.supplier.worklist import Kind as Work
from portal.tariffs import rating
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import PriceKind
from portal.tariffs.models import Tariff
from portal.tariffs.sites import Ceiling, Site, Stretch
from tests import world
from tests.modules.smart import deliver, fit, lines_of, per_kwh, smart_supply

Kind = LevyRelief.Kind
JULY, DECEMBER = date(2026, 7, 1), date(2026, 12, 31)


def year_with_declaration(supply):
    reliefs.declare(supply, Kind.HEAT_PUMP, today=JULY)
    world.read(supply, date(2026, 6, 30), ET=11_500)
    world.read(supply, DECEMBER, ET=12_900)
    world.pay_all_due(supply, DECEMBER)
    return lines_of(world.bill_on(date(2027, 1, 8), supply))


@pytest.mark.long
def test_the_confirmation_quotes_what_the_customer_declared(supplier):
    supply = world.supply_since(date(2026, 1, 1), people.ERIKAS_HEAT_PUMP)
    reliefs.declare(supply, Kind.HEAT_PUMP, today=JULY)
    assert "„Ich " in world.last_mail(supply.contract.customer.email).text


@pytest.mark.long
def test_a_heat_pump_pays_two_levies_only_until_its_declaration(supplier):
    supply = world.supply_since(date(2026, 1, 1), people.ERIKAS_HEAT_PUMP)
    lines = year_with_declaration(supply)
    assert (lines["kwkg"], lines["offshore"]) == (per_kwh(1500, "0.446"), per_kwh(1500, "0.941"))
    assert lines["special-grid-use"] == per_kwh(2900, "1.559")

    (entry,) = relief_list.entries(supply.point.grid_area, 2026)
    assert (entry.period, entry.kwh, entry.remark) == (Period(JULY, DECEMBER), 1400, None)
    for _ in range(2):
        relief_list.remind(date(2027, 1, 2))
    due = [item.due_date for item in world.work(Work.GRID_MESSAGE)]
    assert due.count(date(2027, 3, 31)) == 1


@pytest.mark.long
def test_an_all_in_price_gives_the_exempted_levies_back(supplier):
    supply = world.supply_since(date(2026, 1, 1))
    SupplyPoint.objects.update(arrangement="separate")
    fit(supply, "heat_pump")
    assert year_with_declaration(supply)["levy-exemption"] == per_kwh(1400, "-1.387")


@pytest.mark.long
def test_offers_for_another_tariff_keep_the_exemption(supplier):
    supply = world.supply_since(date(2026, 1, 1))
    supply.point.arrangement = "separate"
    supply.point.save()
    supply.point.devices.create(kind="heat_pump", kw=9, commissioned_date=date(2025, 5, 1))

    def levies():
        offer, *_others = tariff_change.choices(supply.contract, today=JULY)
        return {line.code for line in offer.quote.bill.lines if line.net} & {"kwkg", "offshore"}

    assert levies() == {"kwkg", "offshore"}
    reliefs.declare(supply, Kind.HEAT_PUMP, today=JULY)
    assert levies() == set()


@pytest.mark.long
def test_the_exemption_needs_the_meter_to_itself_and_ends_when_it_is_shared(supplier):
    with pytest.raises(Refusal, match="meter to itself"):
        reliefs.declare(smart_supply(module="1"), Kind.HEAT_PUMP, today=JULY)
    supply = world.supply_since(date(2026, 1, 1), people.ERIKAS_HEAT_PUMP)
    reliefs.declare(supply, Kind.HEAT_PUMP, today=JULY)
    wallbox = Device(kind="wallbox", kw=11, commissioned_date=DECEMBER)
    devices.register(supply, wallbox, today=DECEMBER)
    assert LevyRelief.objects.get().last_date == DECEMBER


@pytest.mark.long
def test_a_wallbox_is_credited_what_it_feeds_back_up_to_the_years_draw(supplier):
    supply = smart_supply(module="1")
    reliefs.declare(supply, Kind.FEED_BACK, today=date(2026, 1, 1))
    deliver(supply, date(2026, 1, 1), date(2026, 2, 28))
    deliver(supply, date(2026, 1, 1), date(2026, 1, 10), "1", direction="fed_in")  # 960 kWh
    january = world.bill_on(date(2026, 2, 6), supply)
    february = world.bill_on(date(2026, 3, 6), supply)
    assert lines_of(january)["feed-back"] == per_kwh(744, "-2.946")
    assert lines_of(february)["feed-back"] == per_kwh(960 - 744, "-2.946")
    assert [entry.kwh for entry in relief_list.entries(supply.point.grid_area, 2026)] == [960]


@pytest.mark.long
def test_an_all_in_price_follows_module_3s_bands(supplier):
    supply = smart_supply(tariff=tariffs.SPECIAL, module="1+3")
    prices = cases.prices_on(supply, JULY, catalog=Catalog())
    by_band = {each.component.band: each.net for each in prices.totals if each.component.band}
    assert by_band == {"HT": D("29.91"), "ST": D("27.30"), "NT": D("22.88")}


@pytest.mark.parametrize("module", ["1", "2", "1+3"])
def test_a_module_that_did_not_exist_at_signing_is_no_rise(supplier, module):
    tariff, catalog = Tariff.objects.get(slug=tariffs.DEVICES), Catalog()
    kinds = frozenset({PriceKind.GRID, PriceKind.GRID_REDUCTION})
    area = tariff.grid_areas.first()
    stretch = Stretch(
        period=Period(JULY, DECEMBER),
        sheet=tariff.sheets.get(),
        terms=tariff.terms.get(),
        site=Site.typical(grid_area_id=area.pk, meter_kind="smart", module=module),
        ceiling=Ceiling(
            kinds=kinds, rates_date=date(2023, 6, 1), last_rate_id=catalog.last_rate_id
        ),
    )
    codes = {each.component.code for each in rating.rate(stretch, catalog, carry_forward=False)}
    assert "waived" not in codes and codes & {"grid-module-1", "grid-module-2"}
