"""An action can take an ordinary Django form. Most of these tests lend one to `WriteTo`."""

from copy import copy

import pytest
from django import forms
from lxml import html

from portal.customers.models import Customer
from portal.demo import people, story
from portal.inquiries.models import Post
from portal.rules.messages import Refusal
from portal.staff.frame.actions import Done
from portal.staff.frame.cells import url_of
from portal.staff.inquiries.opening import WriteTo
from tests.money import books
from tests.staff.desk import after_the_work, clerk, confirm, errors, preview, words
from tests.world import TODAY


class GreetingForm(forms.Form):
    greeting = forms.CharField(initial="Hello")
    mark = forms.CharField(widget=forms.HiddenInput, initial="!")

    def __init__(self, *args, name, **kwargs):
        super().__init__(*args, **kwargs)
        self.name = name

    def clean_greeting(self):
        if self.cleaned_data["greeting"] == "Oi":
            raise forms.ValidationError("Too rude.")
        return self.cleaned_data["greeting"]

    def clean(self):
        greeting = self.cleaned_data.get("greeting")
        if greeting == "Bye":
            raise Refusal("Too final.")
        return {"text": f"{greeting}, {self.name}{self.cleaned_data['mark']}"}


@pytest.fixture
def customer(supply, monkeypatch):
    monkeypatch.setattr(WriteTo, "form_class", GreetingForm)
    monkeypatch.setattr(WriteTo, "get_form_kwargs", lambda action: {"name": "Erika"})
    monkeypatch.setattr(WriteTo, "fields", lambda action: {})
    return supply.contract.customer


@pytest.fixture
def desk(supplier):
    return clerk(language="en")


def sent():
    return [post.text for post in Post.objects.all()]


@pytest.mark.parametrize("prefix", [None, "letter"])
def test_it_opens_with_a_preview_of_the_initial_values(desk, customer, monkeypatch, prefix):
    monkeypatch.setattr(GreetingForm, "prefix", prefix)

    page = desk.get(url_of(customer, "write_to", customer.pk))

    assert "Hello, Erika!" in words(page)
    assert html.fromstring(page.content).xpath("//main//label/text()") == ["Greeting"]


def test_only_the_cleaned_values_that_were_previewed_are_confirmed(desk, customer):
    page = preview(desk, customer, "write_to", greeting="Moin")
    assert "Moin, Erika!" in words(page)

    page = confirm(desk, page, greeting="Servus")
    assert "nothing has been done yet" in words(page) and sent() == []

    confirm(desk, page)
    assert sent() == ["Servus, Erika!"]


def test_the_form_may_raise_djangos_error_or_a_refusal(desk, customer):
    assert errors(preview(desk, customer, "write_to", greeting="Oi")) == ["Too rude."]

    page = preview(desk, customer, "write_to", greeting="Bye")

    assert "Too final." in words(page)
    assert b'value="Bye"' in page.content and b'name="seal"' not in page.content


def test_the_actions_own_fields_and_clean_come_after_the_forms(desk, customer, monkeypatch):
    def clean(action, form):
        form.cleaned_data["text"] += f" {form['postscript'].value()}"

    monkeypatch.setattr(WriteTo, "fields", lambda action: {"postscript": forms.CharField()})
    monkeypatch.setattr(WriteTo, "clean", clean)

    confirm(desk, preview(desk, customer, "write_to", postscript="PS"))

    assert sent() == ["Hello, Erika! PS"]


def test_the_form_is_previewed_and_performed_in_the_background(desk, customer, monkeypatch):
    monkeypatch.setattr(WriteTo, "long_from", 1)

    assert preview(desk, customer, "write_to", greeting="Moin").has_header("Refresh")
    page = after_the_work(desk)
    assert "Moin, Erika!" in words(page)
    assert confirm(desk, page).has_header("Refresh") and sent() == []
    after_the_work(desk)

    assert sent() == ["Moin, Erika!"]


def test_a_model_form_is_saved_only_on_confirmation(desk, customer, monkeypatch):
    monkeypatch.setattr(WriteTo, "form_class", forms.modelform_factory(Customer, fields=["city"]))
    monkeypatch.setattr(
        WriteTo, "get_form_kwargs", lambda action: {"instance": copy(action.subject)}
    )
    monkeypatch.setattr(WriteTo, "preview", lambda action, data: [])
    monkeypatch.setattr(WriteTo, "perform", lambda action, data: Done("Saved.", action.form.save()))
    moved = Customer.objects.filter(pk=customer.pk, city="Neustadt")

    page = preview(desk, customer, "write_to", city="Neustadt")
    assert not moved.exists()
    confirm(desk, page)

    assert moved.exists()


def test_a_form_class_speaks_each_clerks_language(supplier):
    order = story.order(people.NEWCOMER, TODAY)
    address = url_of(order, "decline", order.pk)

    assert "The customer reads this" in words(clerk(language="en").get(address))
    assert "The customer reads this" not in words(clerk(language="de").get(address))


def test_a_recorded_request_offers_only_the_customers_own_supplies(desk, supply):
    for own in (supply, books.customer(2)):
        customer = own.contract.customer
        page = html.fromstring(desk.get(url_of(customer, "record_inquiry", customer.pk)).content)

        assert page.xpath("//select[@name='supply']/option/@value") == ["", str(own.pk)]
