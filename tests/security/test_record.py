"""What staff may see of bank details, and what is noted of their work."""

from datetime import timedelta

import pytest
from django.contrib import admin
from django.contrib.admin.models import LogEntry

from portal.banking.models import Line
from portal.customers.models import Erasure, User
from portal.demo import people
from portal.documents.models import Mail
from portal.staff.frame import action_page, actions, attempts, cells
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.roles import Role
from tests import world
from tests.security import rights
from tests.security.routes import all_routes
from tests.staff import desk
from tests.web.visitor import Visitor


@pytest.mark.long
def test_every_action_notes_who_did_it_to_what_and_when(supply, monkeypatch):
    """Each through its own route, but with its own work taken out."""
    boss, contract = User.objects.create_superuser("boss@staff.example"), supply.contract
    monkeypatch.setattr(attempts, "get_object_or_404", lambda *args, **lookup: contract)
    routes = {
        rights.subject_of(each): each for each in all_routes() if "_bulk" not in str(each.name)
    }
    for action in actions.ALL:
        entries = []
        with monkeypatch.context() as patch:
            patch.setattr(action, "asks_first", False)
            patch.setattr(action, "fields", lambda self: {})
            patch.setattr(action, "form_class", actions.Action.form_class)
            patch.setattr(action, "get_form_kwargs", lambda self: {})
            patch.setattr(action, "size", lambda self, data: 1)
            patch.setattr(action, "clean", lambda self, form: None)
            patch.setattr(action, "applies", lambda self: True, raising=False)
            patch.setattr(action, "perform", lambda self, data: actions.Done("done", contract))
            # The route's transaction is undone, so the record is read as the success is told.
            patch.setattr(
                action_page.messages,
                "add_message",
                lambda *args, into=entries: into.extend(LogEntry.objects.all()),
            )
            routes[action].call("POST", dict.fromkeys(routes[action].parameters, 1), boss)
        [entry] = entries
        assert (entry.user_id, entry.object_id) == (boss.pk, str(contract.pk)), action
        assert entry.change_message == f"{action.title}: done"
        assert timedelta(0) <= entry.action_time - world.NOW < timedelta(minutes=30)


@pytest.mark.long
def test_a_payment_an_edit_a_download_and_an_export_name_who_made_them(supply):
    boss, contract, customer = desk.clerk(), supply.contract, supply.contract.customer
    desk.do(boss, contract, "record_payment", amount="80,00")
    desk.submit(boss, page_of(customer), {"street": "Neuweg 2"})
    boss.get(url_of(customer, "export"))
    tariff = contract.tariff_on(world.TODAY)
    boss.get(url_of(tariff, "file", tariff.pk))
    entries = LogEntry.objects.order_by("pk")
    assert [(entry.user.email, entry.content_type.model) for entry in entries] == [
        ("admin@staff.example", model) for model in ("contract", "customer", "customer", "tariff")
    ]
    assert customer.history.first().history_user.email == "admin@staff.example"


def test_no_list_has_an_action_that_goes_past_the_record(db, rf):
    request = rf.get("/")
    request.user = User(is_superuser=True)
    for model, page in admin.site._registry.items():
        assert set(page.get_actions(request)) <= {
            action.slug for action in actions.object_actions(model)
        }


def test_a_locked_customer_is_out_of_reach_of_actions_too(supply):
    service, customer = desk.clerk(Role.SERVICE), supply.contract.customer
    url = url_of(customer, "write_to", customer.pk)
    assert service.get(url).status_code == 200
    Erasure.objects.create(customer=customer, requested_date=world.TODAY, locked_date=world.TODAY)
    assert service.get(url).status_code == 404


@pytest.mark.parametrize("role", [Role.READER, Role.TARIFFS])
def test_the_archive_with_its_whole_ibans_is_not_for_every_role(supply, role):
    customer = supply.contract.customer
    assert desk.clerk(role).get(url_of(customer, "archive", customer.pk)).status_code == 403


@pytest.mark.long
def test_no_page_or_mail_shows_a_customers_whole_iban(supply):
    iban, contract = people.iban(people.ERIKA.serial), supply.contract
    masked, boss = f"{iban[:4]} •••• {iban[-4:]}", desk.clerk()
    erika = Visitor(contract.customer.user).client
    texts = [boss.get(page_of(row)).text for row in (contract, contract.customer, contract.order)]
    texts += [boss.get(url_of(contract, "history", contract.pk)).text]
    urls = ("/uebersicht/", f"/vertrag/{contract.pk}/", f"/zahlungen/{contract.pk}/")
    texts += [erika.get(url).text for url in urls]
    texts += Mail.objects.values_list("text", flat=True)
    assert any(masked in text for text in texts)
    assert not any(iban in "".join(text.split()) for text in texts)
    assert cells.value_of(Line(counterparty_iban=iban), "counterparty_iban") == masked
