from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from portal.banking import collecting
from portal.billing import correction
from portal.billing.issuing import BillingContext
from portal.documents.models import Letter
from portal.inquiries import attachments, deciding, visits
from portal.inquiries.kinds import Kind, Outcome
from portal.inquiries.models import Attachment, Inquiry
from portal.ledger.models import Invoice, Item
from portal.rules.messages import Message, Refusal
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.roles import Role
from tests import world
from tests.pictures import photo_file
from tests.service.ways import ask, mail_text, pdf_file, set_fee, stranger
from tests.staff.desk import clerk, confirm, do, preview, words
from tests.world import NOW, TODAY

ARBITRATION = ("Schlichtungsstelle Energie", "Friedrichstraße 133", "schlichtungsstelle-energie.de")


def due_dates(kind="inquiry"):
    return [item.due_date for item in world.work(kind)]


def item_of(bill):
    return Item.objects.get(entry=bill.invoice.entry)


@pytest.mark.long
def test_every_kind_can_be_sent_read_and_found_by_staff(erika, bill, desk):
    answers = {"amount": "40,50", "start_date": "2027-03-01", "text": "<b>Hallo</b>"}
    for kind in Kind:
        form = erika.open(f"/anliegen/neu/?kind={kind}").page.xpath("//main//form")[0]
        erika.press("Send request", **{k: v for k, v in answers.items() if k in form.inputs})
        inquiry = Inquiry.objects.get(kind=kind)
        assert "<b>Hallo</b>" in erika.open(f"/anliegen/{inquiry.pk}/").text
        assert "<b>Hallo</b>" in words(desk.get(page_of(inquiry)))
    assert len(due_dates()) == len(Kind)


def test_a_complaint_by_letter_is_due_four_weeks_after_its_receipt(customer, desk):
    do(desk, customer, "record_inquiry", received_date="2026-12-01", text="Zu teuer.")
    assert due_dates() == [date(2026, 12, 29)]
    assert "29.12.2026" in mail_text(customer)


@pytest.mark.long
def test_only_a_decision_takes_a_complaint_off_the_worklist(customer, desk):
    inquiry = ask(customer, Kind.COMPLAINT)
    do(desk, inquiry, "answer", text="Wir prüfen noch.")
    assert due_dates() == [date(2027, 1, 17)]
    assert "give the reasons" in words(preview(desk, inquiry, "decide", outcome="refused"))
    do(desk, inquiry, "decide", outcome="granted")
    assert due_dates() == []
    assert ARBITRATION[0] not in mail_text(customer)


@pytest.mark.parametrize("outcome", [Outcome.REFUSED, Outcome.PARTLY])
def test_a_refusal_names_the_arbitration_body_on_paper_too(customer, outcome):
    customer.delivery = "paper"
    customer.save()
    deciding.decide(ask(customer, Kind.COMPLAINT), outcome, reason="Darum.", by=None, now=NOW)
    letter = world.pdf_text(Letter.objects.get().document).replace("- ", "-")
    assert all(part in letter for part in ("Darum.", *ARBITRATION, "verpflichtet"))


def test_a_thread_that_staff_open_is_our_turn_once_the_customer_replies(erika, customer, desk):
    do(desk, customer, "write_to", text="Stimmt Ihre Zählernummer?")
    assert due_dates() == []
    erika.open("/anliegen/").follow("Question or message").press("Send message", text="Ja.")
    assert due_dates() == [date(2027, 1, 3)]
    confirm(desk, url_of(Inquiry, "settle", Inquiry.objects.get().pk))
    assert due_dates() == []


def test_an_objection_holds_the_bill_until_two_weeks_after_it_is_refused(bill, customer):
    inquiry = ask(customer, Kind.OBJECTION, invoice=bill.invoice)
    assert item_of(bill).is_disputed and item_of(bill) not in collecting.announced(TODAY)
    deciding.decide(inquiry, Outcome.REFUSED, reason="Sie stimmt.", by=None, now=NOW)
    assert item_of(bill) not in collecting.announced(date(2027, 1, 2))
    assert item_of(bill) in collecting.announced(date(2027, 1, 4))
    with pytest.raises(Refusal, match="already have"):
        ask(customer, Kind.OBJECTION, invoice=bill.invoice)
    assert not item_of(bill).is_disputed


def test_an_objection_is_granted_only_once_the_bill_is_corrected(bill, customer):
    inquiry = ask(customer, Kind.OBJECTION, invoice=bill.invoice)
    with pytest.raises(Refusal, match="Correct the bill"):
        deciding.decide(inquiry, Outcome.GRANTED, reason="", by=None, now=NOW)
    assert item_of(bill).is_disputed
    reason, context = Message("Bill"), BillingContext.on(TODAY)
    correction.correct(bill.supply, since=bill.first_date, reason=reason, occasion=context)
    deciding.decide(inquiry, Outcome.GRANTED, reason="", by=None, now=NOW)
    assert not Item.objects.filter(is_disputed=True) and world.faults() == []


def test_taking_an_objection_back_wins_no_time(erika, bill, customer):
    inquiry = ask(customer, Kind.OBJECTION, invoice=bill.invoice)
    erika.open(f"/anliegen/{inquiry.pk}/").press("Take back this request")
    assert item_of(bill) in collecting.announced(TODAY) and due_dates() == []


@pytest.mark.long
def test_a_meter_that_passes_costs_what_was_shown_first(erika, supply, desk):
    set_fee(supply, "meter_test", Decimal(100))
    assert "costs you 119.00 €" in erika.open("/anliegen/neu/?kind=meter_test").text
    erika.press("at my cost if the meter passes")
    do(desk, Inquiry.objects.get(), "test_passed")
    assert Invoice.objects.get().gross == Decimal("119.00")


@pytest.mark.long
def test_a_test_at_actual_cost_needs_that_cost(supply, customer, desk):
    set_fee(supply, "meter_test", Decimal(0), cost="plus")
    inquiry = ask(customer, Kind.METER_TEST, supply=supply)
    assert "enter the cost" in words(preview(desk, inquiry, "test_passed"))
    do(desk, inquiry, "test_passed", actual_cost="200")
    assert Invoice.objects.get().gross == Decimal("238.00")


def test_a_fee_that_came_after_the_request_is_not_charged(supply, customer, desk):
    inquiry = ask(customer, Kind.METER_TEST, supply=supply, received_date=date(2026, 12, 1))
    set_fee(supply, "meter_test", Decimal(100))
    do(desk, inquiry, "test_passed")
    assert not Invoice.objects.exists() and due_dates() == []


@pytest.mark.long
def test_a_meter_that_fails_has_its_bill_corrected_and_costs_nothing(bill, customer):
    set_fee(bill.supply, "meter_test", Decimal(100))
    inquiry = ask(customer, Kind.METER_TEST, supply=bill.supply)
    do(clerk(Role.BILLING), inquiry, "test_failed", error_percent="25")
    assert bill.supply.bills.get(reversed_date=None).kwh == 2320  # 2,900 / 1.25
    assert not Invoice.objects.filter(kind="fee") and world.faults() == []


@pytest.mark.parametrize("outcome", [Outcome.GRANTED, Outcome.REFUSED])
def test_we_read_the_meter_only_if_the_objection_is_granted(supply, customer, outcome):
    inquiry = ask(customer, Kind.SELF_READING, supply=supply)
    deciding.decide(inquiry, outcome, reason="Darum.", by=None, now=NOW)
    assert world.fresh(supply).is_read_by_us == (outcome == Outcome.GRANTED)


@pytest.mark.long
def test_a_granted_instalment_is_planned(supplier):
    supply = world.supply_since(date(2027, 1, 1))
    inquiry = ask(supply.contract.customer, Kind.INSTALMENT, supply=supply, amount=Decimal(20))
    deciding.decide(inquiry, Outcome.GRANTED, reason="", by=None, now=NOW)
    assert world.instalments_of(supply)[-1][1] == 20


@pytest.mark.long
def test_a_visit_is_announced_a_week_ahead_and_can_move_to_its_alternative(
    erika, supply, customer, desk
):
    inquiry = ask(customer, Kind.VISIT, supply=supply)
    days = {"day": "2026-12-26", "alternative": "2026-12-29"}
    assert "a week ahead" in words(preview(desk, inquiry, "announce_visit", **days))
    do(desk, inquiry, "announce_visit", **days | {"day": "2026-12-27"})
    assert (due_dates(), due_dates("meter_to_read")) == ([], [date(2026, 12, 27)])
    erika.open(f"/anliegen/{inquiry.pk}/").press("Come on 29")
    assert due_dates("meter_to_read") == [date(2026, 12, 29)]


def test_by_post_the_week_begins_when_the_letter_arrives(customer):
    customer.delivery = "paper"
    # Posted on Monday 7 December, it has arrived by Friday the 11th.
    assert visits.earliest_date(customer, today=date(2026, 12, 7)) == date(2026, 12, 18)


@pytest.mark.long
def test_notice_of_own_generation_shows_the_lead_time_and_a_late_one_is_flagged(supplier, desk):
    supply = world.supply_since(person=world.FIVE["business"])
    customer = supply.contract.customer
    inquiry = ask(customer, Kind.GENERATION, supply=supply, start_date=date(2027, 1, 16))
    assert "4 Wochen" in mail_text(customer) and "17.01.2027" in mail_text(customer)
    assert "This notice is late" in words(desk.get(page_of(inquiry)))


@pytest.mark.long
def test_attachments_are_named_for_their_content_and_served_only_to_their_owner(erika, desk):
    uploads = [pdf_file("brief.exe"), photo_file("zaehler.pdf")]
    erika.open("/anliegen/neu/?kind=message").press("Send request", text="Anbei", uploads=uploads)
    pdf, photo = Attachment.objects.all()
    assert (pdf.name, photo.name) == ("brief.pdf", "zaehler.jpg")
    url = f"/anliegen/anhang/{photo.pk}/"
    response = erika.open(url).response
    assert response["Content-Disposition"].startswith("attachment")
    assert response.getvalue()[:2] == b"\xff\xd8"
    assert desk.get(url_of(pdf, "file", pdf.pk)).getvalue()[:4] == b"%PDF"
    other = stranger()
    for each in (url, f"/anliegen/{pdf.post.inquiry_id}/"):
        assert other.open(each).response.status_code == 404


@pytest.mark.parametrize(
    ("uploads", "cause"),
    [
        (lambda: [SimpleUploadedFile("a.pdf", b"<html>")], "not a PDF"),
        (lambda: [SimpleUploadedFile("a.jpg", b"")], "not a PDF"),
        (lambda: [SimpleUploadedFile("a.pdf", b"%PDF-1.7 cut off")], "damaged"),
        (lambda: [pdf_file(password="geheim")], "password"),
        (lambda: [SimpleUploadedFile("a.pdf", b"%PDF-" + bytes(15 * 2**20))], "larger than"),
        (lambda: [photo_file()] * 6, "at most"),
    ],
)
def test_a_bad_attachment_is_refused_with_its_cause(uploads, cause):
    with pytest.raises(Refusal, match=cause):
        attachments.check(uploads())


@pytest.mark.long
def test_a_request_sent_twice_is_kept_once_and_a_flood_is_stopped(customer):
    for number in range(20):
        ask(customer, Kind.MESSAGE, str(number))
    with pytest.raises(Refusal, match="already have"):
        ask(customer, Kind.MESSAGE, "0")
    with pytest.raises(Refusal, match="many times"):
        ask(customer, Kind.MESSAGE, "more")
    assert Inquiry.objects.count() == 20


def test_only_staff_take_back_a_meter_test(supply, customer):
    set_fee(supply, "meter_test", Decimal(100))
    inquiry = ask(customer, Kind.METER_TEST, supply=supply)
    with pytest.raises(Refusal, match="write to us or phone us"):
        deciding.take_back(inquiry, by=None)
