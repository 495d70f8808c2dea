from datetime import date
from decimal import Decimal as D

import pytest
from django.utils import timezone

from portal.billing import forecasts, outlooks
from portal.billing.models import Forecast
from portal.daily import steps
from portal.ledger import adjusting
from portal.tariffs.models import Charge
from tests import world
from tests.imports import files
from tests.modules.smart import LEVIES, deliver, gross, per_kwh, per_year, smart_supply
from tests.web.visitor import Visitor

JULY = date(2026, 7, 1)


@pytest.fixture
def supply(supplier, clock, django_capture_on_commit_callbacks):
    """Planned for 2,900 kWh, but on course for 4,000: the first half year is 508.7 of 1,000.2."""
    clock.move_to(world.story.at_nine(JULY))
    supply = world.supply_since(date(2026, 1, 1))
    world.pay_all_due(supply, JULY)
    with django_capture_on_commit_callbacks(execute=True):
        world.read(supply, date(2026, 6, 30), ET=D("12034.4"))
    return world.fresh(supply)


def outlook_of(supply):
    return outlooks.of([world.fresh(supply)], today=JULY, state="BW")[supply.pk]


def test_a_reading_gives_the_bill_by_season_and_the_instalment_that_evens_it_out(supply):
    outlook = outlook_of(supply)
    assert outlook.forecast.kwh == 4000
    cost = gross(120 + per_kwh("4000.4", "26.45", "2.05"))
    assert (outlook.forecast.gross, outlook.paid, outlook.planned) == (cost, 7 * 103, 4 * 103)
    assert outlook.instalment == 195  # (1,499.54 − 721) / 4, rounded up

    adjusting.set_amount(supply, outlook.instalment, today=JULY)
    assert -5 < outlook_of(supply).balance <= 0 and outlook_of(supply).instalment is None


def test_the_overview_shows_it_and_its_offer_can_be_taken(supply):
    page = Visitor(supply.contract.customer.user).open("/uebersicht/")
    assert "etwa 367 €" in page.text
    assert page.follow("195,00").value("amount") == "195"
    page.client.handler.enforce_csrf_checks = False
    page.client.post(page.path, {"amount": "195"})
    assert world.instalments_of(supply)[-1] == (date(2026, 11, 1), 195)


def test_the_daily_job_renews_it_only_after_a_price_has_changed(supply, clock):
    assert not forecasts.outdated(timezone.now()).exists()
    before = Forecast.objects.get().gross
    Charge.objects.get(code="electricity-tax").rates.create(valid_from=JULY, net=D("0.05"))
    steps.forecasts(JULY)
    assert round(before - Forecast.objects.get().gross) == 47  # 1,966 kWh × 2 ct × 1.19


@pytest.mark.long
def test_quarter_hours_are_carried_on_to_the_periods_end(supplier):
    supply = smart_supply(kwh=4376, module="1+3")
    deliver(supply, date(2026, 1, 1), date(2026, 1, 10))
    steps.forecasts(world.TODAY)
    net = per_kwh(186, "14.20", "8.14") + per_kwh(279, "13.50", "5.53", "12.60", "1.11")
    net += per_kwh(744, "1.59", *LEVIES) + per_year(31, "60", "61", "-108.70", "42.02")
    forecast = Forecast.objects.get()
    assert forecast.kwh == 744 and abs(forecast.gross - gross(net)) < D("0.10")


def test_without_workers_an_import_leaves_the_forecast_to_the_daily_job(
    supply, django_capture_on_commit_callbacks
):
    line = f"{supply.point.meters.get().number};01.07.2026;12045"
    with django_capture_on_commit_callbacks(execute=True):
        assert files.run(f"Zählernummer;Ablesedatum;Zählerstand\n{line}".encode(), JULY).is_saved
    assert not Forecast.objects.exists()

    steps.forecasts(JULY)

    assert Forecast.objects.get().supply == supply
