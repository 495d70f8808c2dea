from datetime import timedelta

import pytest

from portal.contracts.models import Order
from portal.documents.models import Mail
from tests.web.visitor import PASSWORD, Visitor, mailed_link

CONFIRM = "E-Mail-Adresse bestätigen"


def status():
    return Order.objects.latest("pk").status


@pytest.mark.long
def test_a_new_customer_chooses_a_password_and_is_logged_in(visitor):
    visitor.order()
    phone = Visitor().open(mailed_link())
    assert status() == "unverified"
    assert phone.press(CONFIRM, password="kurz").problem("password")
    assert status() == "unverified"
    phone.press(CONFIRM, password=PASSWORD)
    assert (phone.path, status()) == ("/uebersicht/", "open")
    assert "Guten Tag, Lena Probe" in phone.text


@pytest.mark.long
def test_a_used_link_opens_no_login(visitor):
    visitor.order()
    link = mailed_link()
    visitor.open(link).press(CONFIRM, password=PASSWORD)
    assert Visitor().open(link).path == "/konto/anmelden/"


@pytest.mark.long
def test_an_existing_login_is_asked_to_log_in(visitor, supply):
    visitor.order(email=supply.contract.customer.email.upper())
    visitor.open(mailed_link())
    assert not visitor.page.xpath("//input[@type='password']")
    assert (visitor.press(CONFIRM).path, status()) == ("/konto/anmelden/", "open")
    assert visitor.open("/uebersicht/").path == "/konto/anmelden/"


@pytest.mark.long
def test_a_cut_or_old_link_is_explained(visitor, clock):
    visitor.order()
    link = mailed_link()
    assert "Link funktioniert nicht" in visitor.open(link[:-5] + "/").text
    clock.shift(timedelta(days=15))
    assert "Link funktioniert nicht" in visitor.open(link).text


@pytest.mark.long
def test_the_link_is_sent_again_but_not_without_end(visitor):
    visitor.order()
    for _ in range(5):
        visitor.press("Link erneut senden")
    assert Mail.objects.count() == 1 + 3
    assert "Bitte warten" in visitor.text
    assert CONFIRM in visitor.open(mailed_link()).text


@pytest.mark.long
def test_the_link_of_a_withdrawn_order_confirms_nothing(visitor):
    visitor.order()
    Order.objects.update(status=Order.Status.WITHDRAWN)
    assert "Link funktioniert nicht" in visitor.open(mailed_link()).text
