import re
from datetime import timedelta

import pytest

from portal.customers.models import Customer, PortalCode
from portal.demo import logins, people
from portal.documents.models import Letter
from portal.journeys.service import portal_codes
from portal.rules.messages import Refusal
from portal.staff.frame.cells import url_of
from tests import world
from tests.service.ways import logged_in
from tests.staff.desk import confirm, words
from tests.world import NOW, TODAY


@pytest.fixture
def imported(customer):
    customer.user = None
    customer.save()
    return customer


@pytest.fixture
def newcomer(supplier):
    return logins.create("neu@example.org")


def code_for(customer):
    letter = portal_codes.send(customer, today=TODAY).letter
    return re.search(r"\w{4}-\w{4}-\w{4}", world.pdf_text(letter))[0]


def refusal_of(user, typed, now=NOW):
    with pytest.raises(Refusal) as caught:
        portal_codes.redeem(user, typed, now=now)
    return caught.value.message.template


def test_a_new_login_is_led_to_the_code_and_types_it_any_old_how(imported, newcomer):
    typed = code_for(imported).lower().replace("-", " ")
    visitor = logged_in(newcomer).open("/uebersicht/").follow("Enter an access code")
    assert "Hello, Erika" in visitor.press("Add my contracts", code=typed).text
    assert Customer.objects.get().user == newcomer
    assert "neu@example.org" in world.last_mail(people.ERIKA.email).text


def test_the_code_goes_by_post_alone_and_is_nowhere_in_the_database(imported):
    code = code_for(imported)
    letter = Letter.objects.get().document
    stored = repr([*PortalCode.objects.values(), letter.content])
    assert code not in stored and code.replace("-", "") not in stored
    assert not letter.mails.exists()


def test_wrong_replaced_expired_and_used_codes_get_one_answer(imported, newcomer):
    replaced, code = code_for(imported), code_for(imported)
    answers = {refusal_of(newcomer, "AAAA"), refusal_of(newcomer, replaced)}
    answers.add(refusal_of(newcomer, code, NOW + timedelta(days=91)))
    portal_codes.redeem(newcomer, code, now=NOW + timedelta(days=90))
    answers.add(refusal_of(newcomer, code))
    assert len(answers) == 1


def test_five_wrong_codes_shut_out_even_the_right_one_for_a_while(imported, newcomer):
    code = code_for(imported)
    for _ in range(5):
        refusal_of(newcomer, "AAAA-AAAA-AAAA")
    assert refusal_of(newcomer, code, NOW + timedelta(minutes=14)).startswith("Too many")
    assert portal_codes.redeem(newcomer, code, now=NOW + timedelta(minutes=15)) == imported


@pytest.mark.long
def test_codes_in_bulk_skip_those_who_have_a_login(imported, desk):
    other = world.supply_since(person=people.JANE).contract.customer
    url = f"{url_of(Customer, 'send_code_bulk')}?ids={imported.pk},{other.pk}"
    assert "This customer has a login" in words(confirm(desk, url))
    assert PortalCode.objects.get().customer == imported
