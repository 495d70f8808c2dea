from datetime import date
from decimal import Decimal

import pytest
from django.urls import resolve, reverse
from django.utils import timezone

from portal.arrears import postings
from portal.banking import collecting
from portal.customers.models import BankAccount, Mandate
from portal.documents.models import Mail
from portal.journeys.service import bank_details
from portal.ledger import items
from portal.ledger.models import Item, RefundPromise
from portal.rules.messages import Message, Refusal
from tests import world
from tests.service.ways import IBAN, mail_text, stranger, with_password
from tests.staff.desk import do, preview, words
from tests.world import NOW, TODAY


def test_a_new_address_is_checked_saved_and_confirmed(erika, customer):
    erika.open("/konto/").follow("billing address").press("Save", street="Neuweg 2", postcode="12")
    assert "five digits" in erika.problem("postcode")
    erika.press("Save", postcode="D-01067")
    customer.refresh_from_db()
    assert customer.address == "Neuweg 2, 01067 Musterstadt"
    assert "Neuweg 2" in mail_text(customer)


def test_contact_choices_are_saved_and_each_change_of_consent_is_kept(erika, supply, customer):
    choices = {"delivery": "paper", "language": "en", "is_quarterly": "on", "phone": "0123"}
    url = f"/konto/{customer.pk}/kontakt/"
    erika.open(url).press("Save", **choices, email_advertising="on")
    erika.open(url).press("Save")
    erika.open(url).press("Save", email_advertising=None)
    customer.refresh_from_db()
    assert (customer.delivery, customer.language, customer.phone) == ("paper", "en", "0123")
    assert world.fresh(supply).wants_quarterly_information
    proof = customer.consents.filter(kind="email_advertising")
    assert [each.is_given for each in proof] == [True, False]


def test_another_email_address_needs_the_password_and_is_reported_to_the_old_one(erika, customer):
    customer.email = "buchhaltung@example.org"
    customer.save()
    with_password(erika, f"/konto/{customer.pk}/email/").press("Save")
    customer.refresh_from_db()
    assert customer.email == customer.user.email
    assert customer.email in world.last_mail("buchhaltung@example.org").text


def test_a_new_iban_needs_the_password_ends_the_old_mandate_and_is_announced(erika, bill, customer):
    contract = bill.supply.contract
    old = contract.mandate
    with_password(erika, f"/vertrag/{contract.pk}/lastschrift/")
    erika.press("Grant the mandate", iban=IBAN, grants_mandate="on")
    contract.refresh_from_db()
    old.refresh_from_db()
    assert (contract.usable_mandate.account.iban, old.revoked_date) == (IBAN, TODAY)
    assert Mail.objects.filter(to=customer.email, text__contains=old.reference, created_at__gte=NOW)
    assert {claim.mandate for claim in items.claims(contract.pk)} == {contract.mandate}
    assert not collecting.announced(date(2027, 1, 2))  # 14 days' notice
    assert collecting.announced(date(2027, 1, 3))


@pytest.mark.long
def test_after_revoking_nothing_is_collected_and_refunds_go_where_the_customer_says(erika, bill):
    contract = bill.supply.contract
    assert collecting.announced(TODAY)
    erika.open(f"/vertrag/{contract.pk}/").follow("End the direct debit").press(
        "End the direct debit"
    )
    assert not collecting.announced(TODAY)
    with_password(erika, f"/vertrag/{contract.pk}/erstattungskonto/").press("Save", iban=IBAN)
    contract.refresh_from_db()
    assert (contract.refund_account.iban, contract.usable_mandate) == (IBAN, None)


def test_naming_an_account_for_refunds_promises_the_credit_in_a_letter(supply):
    contract, day = supply.contract, date(2024, 12, 20)
    bank_details.revoke_mandate(contract, today=day)
    postings.post(contract, Item.Kind.INTEREST, Decimal(-42), text=Message("Interest"), today=day)
    bank_details.name_refund_account(contract, iban=IBAN, today=day)
    assert RefundPromise.objects.get().due_date == date(2025, 1, 3)
    assert "Guthaben von 42,00" in world.pdf_text(contract.customer.inbox.first().document)


def test_a_credit_goes_to_a_new_account_once_the_mandates_has_bounced(erika, supply):
    contract = supply.contract
    BankAccount.objects.update(closed_date=TODAY)
    postings.post(contract, Item.Kind.INTEREST, Decimal(-42), text=Message("Interest"), today=TODAY)
    with_password(erika, reverse("pay_out", args=[contract.pk])).press(
        "Have it paid out", iban=IBAN
    )
    after = world.fresh(supply).contract
    assert (after.refund_account.iban, after.mandate) == (IBAN, contract.mandate)
    assert RefundPromise.objects.filter(contract=contract).exists()


def test_a_mandate_sent_twice_is_granted_once(supply):
    bank_details.give_mandate(supply.contract, iban=IBAN, signed_by="Erika", now=NOW)
    with pytest.raises(Refusal, match="already collect"):
        bank_details.give_mandate(supply.contract, iban=IBAN, signed_by="Erika", now=NOW)
    assert Mandate.objects.count() == 2


@pytest.mark.long
def test_staff_record_a_paper_mandate_with_the_day_of_its_signature(supply, desk):
    early = preview(desk, supply.contract, "record_mandate", iban=IBAN, paper_date="2026-12-21")
    assert "cannot be signed in the future" in words(early)
    do(desk, supply.contract, "record_mandate", iban=IBAN, paper_date="2026-12-11")
    mandate = world.fresh(supply).contract.mandate
    assert timezone.localdate(mandate.signed_at) == date(2026, 12, 11)
    assert "11.12.2026" in world.pdf_text(mandate.document)


@pytest.mark.long
def test_someone_elses_pages_are_not_found(supply, customer, erika):
    visitor = with_password(stranger(), "/konto/daten/herunterladen/")
    urls = [f"/konto/{customer.pk}/{page}/" for page in ("anschrift", "kontakt", "email")]
    pages = ("lastschrift", "lastschrift/beenden", "erstattungskonto")
    urls += [f"/vertrag/{supply.contract_id}/{page}/" for page in pages]
    pages = ("", "turnus/", "zwischenrechnung/", "papier/", "verbrauch/senden/", "verbrauch.csv")
    urls += [f"/abrechnung/{supply.pk}/{page}" for page in (*pages, "verbrauch.pdf")]
    assert {visitor.open(url).response.status_code for url in urls} == {404}
    with_password(erika, "/konto/daten/herunterladen/")
    *quick, pdf = urls
    assert [url for url in quick if erika.open(url).response.status_code != 200] == []
    assert resolve(pdf).url_name == "history_pdf"  # too slow to make here
