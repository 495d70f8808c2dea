"""The reading for 2025's bill, and what makes that bill wrong afterwards."""

from datetime import date
from decimal import Decimal

import pytest

from portal.billing.models import Bill, Rebilling
from portal.contracts.models import ReadingRequest, Supply
from portal.daily import steps
from portal.demo import story
from portal.rules.messages import Message
from portal.staff.frame.roles import Role
from portal.supplier import worklist
from portal.tariffs.models import ChargeRate
from tests import world
from tests.life.days import where_done
from tests.staff import desk
from tests.web.visitor import Visitor

YEAR_END, BILLED = date(2025, 12, 31), date(2026, 1, 8)


@pytest.fixture
def link(supply, clock):
    clock.move_to(story.at_nine(YEAR_END))
    steps.readings(YEAR_END)
    return f"/z/{ReadingRequest.objects.get().token}/"


@pytest.fixture
def billing(supply, clock):
    world.read(supply, YEAR_END, ET=13_000)
    world.bill_on(BILLED, supply)
    clock.move_to(story.at_nine(BILLED))
    return desk.clerk(Role.BILLING)


def current_bill():
    return Bill.objects.get(reversed_date=None)


def test_the_link_takes_a_reading_without_a_login_until_the_bill_is_written(supply, link):
    typed = "/z/" + link.removeprefix("/z/").upper().rstrip("/")
    page = Visitor().open(typed).press("senden", ET="12900")
    assert "gespeichert" in page.text and "_auth_user_id" not in page.client.session
    assert world.bill_on(BILLED, supply).kwh == 2900
    assert page.open(link).response.status_code == 404


@pytest.mark.parametrize("typed", ["9000", "60000"])
def test_the_link_tells_nothing_of_the_customer_or_of_earlier_readings(supply, link, typed):
    page = Visitor().open(link)
    assert "Musterweg 1" in page.text and "1MUS0000000001" in page.text
    shown = page.text + page.press("senden", ET=typed).text
    assert "Stimmt er?" in shown
    for secret in ("10.000", "50.000", "2.900", "Mustermann", supply.contract.number):
        assert secret not in shown


@pytest.mark.long
def test_a_meter_that_we_must_read_leaves_the_worklist_with_its_reading(supply, clock):
    Supply.objects.update(is_read_by_us=True)
    clock.move_to(story.at_nine(YEAR_END))
    steps.readings(YEAR_END)
    service = desk.clerk(Role.SERVICE)
    desk.confirm(service, desk.submit(service, where_done("meter_to_read"), {"state_ET": "12900"}))
    assert not world.work("meter_to_read")


@pytest.mark.long
def test_a_rate_replaced_with_hindsight_shows_its_bills_first(billing, background_inline):
    rate = ChargeRate.objects.get(charge__name="Stromsteuer", is_frozen=True)
    before = current_bill().invoice.gross
    shown = desk.preview(billing, rate.charge, "replace_rate", rate=rate.pk, net="1,05")
    # 3,000 kWh × 1 ct less, with VAT
    assert "35,70" in desk.words(shown) and Bill.objects.count() == 1
    desk.confirm(billing, shown)
    assert before - current_bill().invoice.gross == Decimal("35.70")


@pytest.mark.long
def test_a_meter_that_counted_a_fifth_too_much_is_billed_at_five_sixths(supply, billing):
    shown = desk.preview(billing, supply.point.meters.get(), "failed_test", error_percent="20")
    assert current_bill().kwh == 3000
    desk.confirm(billing, shown)
    assert round(current_bill().kwh) == 2500


def test_a_correction_that_failed_is_tried_again_from_the_worklist(supply, billing):
    row = Rebilling.objects.create(supply=supply, since_date=YEAR_END, reason_de="Probe")
    worklist.add(worklist.Kind.FAILED, row, cause=Message("It has ended."), due_date=BILLED)
    desk.confirm(billing, billing.get(where_done("failed")))
    assert Rebilling.objects.get().done_date == BILLED and not world.work("failed")
