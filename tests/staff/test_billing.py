from datetime import date

import pytest

from portal.base import jobs
from portal.billing import run as billing_run
from portal.billing.models import Bill, Run
from portal.documents.models import Mail
from portal.metering.models import SupplyPoint
from portal.staff.frame.cells import page_of, url_of
from tests import world
from tests.staff.desk import confirm, do, preview, words
from tests.world import TODAY


@pytest.fixture
def supply(supplier):
    supply = world.supply_since()
    world.read(supply, date(2025, 12, 31), ET=12_900)
    return supply


@pytest.fixture
def workers(background_inline, monkeypatch):
    """Hands out billing at once, where a thread would wait for the test's transaction."""
    monkeypatch.setattr(jobs, "for_each", lambda job, portions: [job(*ids) for ids in portions])


@pytest.mark.long
def test_a_simulation_shows_the_totals_that_the_run_then_bills(billing, supply, workers):
    gross = "1,126.34 €"  # (120.00 + 2,900 × (0.2645 + 0.0205)) × 1.19
    assert f"Would be billed 1 {gross}" in words(do(billing, Run, "simulate"))
    assert not Bill.objects.exists()
    page = do(billing, Run, "start")
    assert f"Billed 1 {gross}" in words(page) and "Refresh" not in page
    assert ";2900;1126,34;" in billing.get(url_of(Bill, "export")).text
    assert "No bill is due" in words(billing.get(url_of(Run, "start")))


@pytest.mark.long
def test_a_stalled_run_is_continued_and_backdates_no_bill(billing, supply, workers):
    run = billing_run.start(date(2026, 12, 19))
    assert "Refresh" in billing.get(page_of(run))
    assert "1 of 1" in words(do(billing, run, "continue"))
    assert Bill.objects.get().invoice.issue_date == TODAY


@pytest.mark.long
def test_a_held_bill_shows_its_cause_and_draft_and_is_released(billing, supply):
    world.read(supply, date(2025, 12, 31), ET=20_000)
    assert world.bill_on(TODAY, supply) is None
    page = preview(billing, supply, "release")
    assert "The balance is" in words(page) and "10,000 kWh" in words(page)
    assert not Bill.objects.exists()
    confirm(billing, page)
    assert Bill.objects.get().kwh == 10_000


@pytest.mark.long
def test_a_held_bill_goes_out_once_its_cause_is_gone(billing, supply):
    SupplyPoint.objects.update(malo_id="")
    world.bill_on(TODAY, supply)
    assert "Held" in words(preview(billing, supply, "try_again"))
    SupplyPoint.objects.update(malo_id=supply.point.malo_id)
    do(billing, supply, "try_again")
    assert Bill.objects.get().kwh == 2900


@pytest.mark.long
def test_a_bill_is_corrected_once(billing, supply):
    bill = world.bill_on(TODAY, supply)
    page = preview(billing, bill, "correct", reason="Falsche Anschrift")
    confirm(billing, page)
    assert "no longer" in words(confirm(billing, page))
    assert Bill.objects.get(reversed_date=None).replaces == bill
    assert "Falsche Anschrift" in Mail.objects.latest("pk").text
