from dataclasses import replace
from datetime import date

import pytest

from portal.contracts.models import Contract, Order
from portal.demo import people, story
from portal.documents.models import Mail
from portal.journeys.ordering import placing
from portal.staff.frame.cells import page_of, url_of
from tests import world
from tests.staff.desk import confirm, do, errors, preview, submit, words
from tests.world import NOW, TODAY


@pytest.fixture
def order(supplier):
    return story.order(people.NEWCOMER, TODAY)


@pytest.mark.long
def test_a_preview_leaves_nothing_behind_and_a_confirmation_is_recorded(service, order):
    mails = Mail.objects.count()
    page = preview(service, order, "confirm", start_date="2027-03-01")
    assert (Contract.objects.count(), Mail.objects.count()) == (0, mails)
    assert "is confirmed" in words(confirm(service, page))
    assert Contract.objects.get().start_date == date(2027, 3, 1)
    assert "service@staff.example" in words(service.get(url_of(order, "history", order.pk)))
    assert service.post(page_of(order), {}).status_code == 403


@pytest.mark.long
def test_values_changed_after_the_preview_are_previewed_again(service, order):
    page = confirm(service, preview(service, order, "confirm"), start_date="2027-05-01")
    assert "nothing has been done yet" in words(page)
    assert not Contract.objects.exists()


@pytest.mark.long
def test_too_early_a_start_is_refused_with_its_cause(service, order):
    page = preview(service, order, "confirm", start_date="2026-12-21")
    assert "Supply cannot start before" in words(page)
    assert 'name="seal"' not in page.text


@pytest.mark.long
def test_one_refusal_does_not_stop_the_other_orders(service):
    taken = world.supply_since().point
    clash, fine = (story.order(person, TODAY) for person in (people.OTTO, people.NEWCOMER))
    Order.objects.filter(pk=clash.pk).update(malo_id=taken.malo_id)
    chosen = {"action": "confirm", "_selected_action": [clash.pk, fine.pk]}
    page = confirm(service, service.post(url_of(Order, "changelist"), chosen, follow=True))
    assert f"{clash}: This supply point has meter" in words(page)
    assert [Order.objects.get(pk=each.pk).status for each in (clash, fine)] == ["open", "confirmed"]


@pytest.mark.long
def test_an_order_is_declined_only_with_a_reason(service, order):
    assert errors(preview(service, order, "decline")) == ["This field is required."]
    do(service, order, "decline", reason="Kein <Anschluss>")
    assert Order.objects.get().decline_reason == "Kein <Anschluss>"
    assert "Kein <Anschluss>" in words(service.get(page_of(order)))


def test_typed_data_is_corrected_but_not_into_another_grid_area(service, order):
    assert "another grid area" in errors(submit(service, page_of(order), {"postcode": "00200"}))[0]
    submit(service, page_of(order), {"meter_number": "1 esy 999"})
    assert Order.objects.get().meter_number == "1ESY999"


@pytest.mark.long
def test_the_link_is_sent_again_and_never_shown_or_redirected(service):
    order = placing.place(replace(people.NEWCOMER.application(start_date=None), user=None), now=NOW)
    do(service, order, "resend_link")
    _first, mail = Mail.objects.filter(is_secret=True).order_by("pk")
    link = next(word for word in mail.text.split() if word.startswith("http"))
    assert link not in service.get(page_of(mail)).text
    assert service.get(url_of(Mail, "changelist"), {"text__contains": "http"}).status_code == 400
    do(service, mail, "send_again", to="clerk@staff.example")
    assert Mail.objects.get(pk=mail.pk).to == people.NEWCOMER.email


@pytest.mark.parametrize("day", ["9999-12-31", "0027-01-01"])
@pytest.mark.long
def test_a_mistyped_year_is_refused_beside_its_field(service, order, day):
    assert errors(preview(service, order, "confirm", start_date=day)) == ["Please check the year."]
