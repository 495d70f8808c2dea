from datetime import date
from decimal import Decimal

import pytest

from portal.documents import printing
from portal.documents.models import Letter
from portal.journeys.service import consumption, extra_bills, history
from portal.ledger.models import Invoice
from portal.rules.messages import Refusal
from portal.rules.periods import Period
from tests import world
from tests.service.ways import set_fee
from tests.staff.desk import do
from tests.world import TODAY


def fees_charged():
    return [invoice.gross for invoice in Invoice.objects.filter(kind="fee")]


def test_a_new_cycle_shows_its_date_and_fee_first(erika, bill):
    erika.open(f"/abrechnung/{bill.supply_id}/").follow("billing cycle")
    assert "8.03 €" in erika.text  # 6.75 and 19 %
    assert "Applies from 1 Jan 2027" in erika.text
    erika.press("Order and pay", months="3")
    cut = bill.supply.cuts.get()
    assert (cut.last_date, cut.next_cycle_months) == (date(2026, 12, 31), 3)


def test_a_fee_that_rose_after_the_page_was_shown_is_asked_about_again(erika, bill):
    erika.open(f"/abrechnung/{bill.supply_id}/zwischenrechnung/")
    set_fee(bill.supply, "extra_bill", Decimal(10))
    assert "now costs 11.90" in erika.press("Order and pay").text
    assert not bill.supply.cuts.exists()
    erika.press("Order and pay")
    assert bill.supply.cuts.get().last_date == TODAY


@pytest.mark.long
def test_one_paper_bill_a_year_is_free_whatever_the_terms_say(erika, bill):
    set_fee(bill.supply, "reprint", Decimal(6))
    url = f"/abrechnung/{bill.supply_id}/papier/"
    erika.open(url).press("Order for free", bill=bill.pk)
    assert "already on its way" in erika.open(url).press("Order and pay", bill=bill.pk).text
    assert (Letter.objects.filter(document=bill.invoice.document).count(), fees_charged()) == (
        1,
        [],
    )
    world.dispatch(TODAY)
    erika.open(url).press("Order and pay", bill=bill.pk)
    assert fees_charged() == [Decimal("7.14")]
    assert extra_bills.copy_fee(bill.supply, today=date(2027, 1, 1)) == 0
    assert world.faults() == []


def test_a_bill_that_came_by_post_was_that_years_free_one(bill):
    set_fee(bill.supply, "reprint", Decimal(6))
    printing.queue(bill.invoice.document)
    assert extra_bills.copy_fee(bill.supply, today=TODAY) == Decimal("7.14")


@pytest.mark.long
def test_staff_order_for_someone_who_phones(bill, desk):
    do(desk, bill.supply, "order_interim_bill", last_date="2026-11-30")
    do(desk, bill.supply, "choose_cycle", months="6")
    do(desk, bill, "order_copy")
    assert [cut.next_cycle_months for cut in bill.supply.cuts.all()] == [None, 6]
    assert Letter.objects.filter(document=bill.invoice.document).exists()


def test_the_history_is_a_free_download_for_german_excel(erika, bill):
    set_fee(bill.supply, "history", Decimal(8))
    world.read(bill.supply, date(2026, 6, 30), ET="14134.5")
    erika.client.cookies["django_language"] = "de"
    data = erika.open(f"/abrechnung/{bill.supply_id}/verbrauch.csv").response.getvalue()
    assert data.startswith(b"\xef\xbb\xbf")
    rows = [line.split(";") for line in data.decode().splitlines()[1:]]
    assert [(row[0], row[1], row[4]) for row in rows] == [
        ("01.01.2025", "31.12.2025", "2900"),
        ("01.01.2026", "30.06.2026", "1234,5"),
    ]
    assert (
        erika.open(f"/abrechnung/{bill.supply_id}/verbrauch.pdf").response.getvalue()[:4] == b"%PDF"
    )
    assert fees_charged() == []


def test_quarter_hours_are_summed_by_month_and_only_for_the_customers_own_time(supply):
    meter = supply.point.meters.get()
    for day in Period(date(2024, 12, 30), date(2025, 2, 3)):
        missing = int(day == date(2025, 2, 2))
        meter.days.create(date=day, drawn=[], kwh=Decimal("7.5"), fed_in_kwh=0, missing=missing)
    rows = [(row.period.days, row.kwh, row.basis.template) for row in consumption.history(supply)]
    assert rows == [(31, 232.5, "Smart meter"), (3, 22.5, "Smart meter, with gaps")]


@pytest.mark.long
def test_the_history_goes_to_whom_the_customer_names_at_the_fee_shown(erika, bill, customer):
    set_fee(bill.supply, "history", Decimal(8))
    erika.open(f"/abrechnung/{bill.supply_id}/verbrauch/senden/")
    assert "9.52 €" in erika.text
    assert "send it by post" in erika.press("Order and pay", name="Beratung").problem("email")
    erika.press("Order and pay", email="rat@example.org")
    text = world.pdf_text(world.last_mail("rat@example.org").attachments.get())
    assert "2.900" in text and customer.number not in text
    assert fees_charged() == [Decimal("9.52")]


def test_the_history_goes_to_at_most_three_addresses_a_day(bill):
    def send(name):
        to = history.Recipient(name=name, street="Weg 1", postcode="00100", city="Musterstadt")
        history.send(bill.supply, to, shown_fee=Decimal(0), today=TODAY)

    for name in "ABC":
        send(name)
    with pytest.raises(Refusal, match="at most"):
        send("D")
    assert Letter.objects.count() == 3
