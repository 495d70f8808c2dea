from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from portal.base.countries import country_choices
from portal.contracts.models import Order
from portal.customers.models import Customer, Partner
from portal.journeys.ordering.placing import Application
from portal.web.forms import DayField, Radios, choice, like
from portal.web.layout import Branch, Group, Item, Snippet
from portal.web.ordering.steps.base import Step

Kind = Customer.Kind
REGISTER_DATA = ["register_court", "register_number", "tax_id"]


def _birth_date() -> DayField:
    return DayField(
        label=_("Date of birth"),
        help_text=_("For example 31.12.1980"),
        is_typed=True,
        required=False,
    )


def _partner() -> dict[str, Any]:
    return {
        "first_name": like(
            Partner, "first_name", "off", required=True, label=_("Their first name")
        ),
        "last_name": like(Partner, "last_name", "off", required=True, label=_("Their last name")),
        "birth_date": _birth_date(),
    }


class CustomerStep(Step):
    title = _("Who is ordering?")
    short_title = _("Your details")

    company = like(Customer, "company", "organization", required=True)
    register_court = like(Customer, "register_court")
    register_number = like(Customer, "register_number")
    tax_id = like(Customer, "tax_id", required=True)
    leitweg_id = like(Customer, "leitweg_id")
    contact_person = like(Customer, "contact_person", help_text=_("If it is not you."))
    salutation = choice(
        _("Salutation"),
        [*Customer.Salutation.choices, ("", _("Rather not say"))],
        widget=Radios(is_compact=True),
        required=False,
    )
    first_name = like(Customer, "first_name", "given-name", required=True)
    last_name = like(Customer, "last_name", "family-name", required=True)
    birth_date = _birth_date()
    street = like(Customer, "street", "address-line1")
    postcode = like(Customer, "postcode", "postal-code", widget=forms.TextInput({"class": "short"}))
    city = like(Customer, "city", "address-level2")
    country = forms.ChoiceField(label=_("Country"), choices=country_choices)
    email = like(
        Customer, "email", "email", required=True, help_text=_("You will log in with this address.")
    )
    phone = like(Customer, "phone", "tel", widget=forms.TelInput, help_text=_("Only for queries."))
    stated_customer_number = like(
        Order, "stated_customer_number", help_text=_("If you are already our customer.")
    )

    def prepare(self) -> None:
        tariff = self.application.tariff
        if tariff.for_business:  # or else all who order are private
            kinds = [(k.value, k.label) for k in Kind if k != Kind.PRIVATE or tariff.for_private]
            self.fields["kind"] = choice(_("You are ordering as"), kinds)
        self.fields["birth_date"].widget.attrs["autocomplete"] = "bday"
        another = _("Add another contract partner")
        labels = [_("Someone else is to be in the contract too"), another, another]
        self.partners = self.add_rows("partner", labels=labels, fields=_partner)

    def layout(self) -> Sequence[Item]:
        register_data = REGISTER_DATA if self.application.tariff.asks_register_data else []
        firm = ["company", *register_data, "leitweg_id", "contact_person"]
        kind = Branch("kind", firm, when=[Kind.BUSINESS, Kind.PUBLIC])
        return [
            Snippet("ordering/conditions.html"),
            *([kind] if "kind" in self.fields else []),
            Group(
                _("Your name"),
                ["salutation", "first_name", "last_name", "birth_date", self.partners],
            ),
            Group(_("Billing address"), ["street", "postcode", "city", "country"]),
            Group(_("How we reach you"), ["email", "phone", "stated_customer_number"]),
        ]

    def check(self, values: dict[str, Any]) -> None:
        self.check_postcode(values)
        for name in [name for name in values if name.endswith("birth_date")]:
            if values[name] and values[name] >= self.today:
                self.add_error(name, _("A date of birth lies in the past."))
        for given, wanted in (REGISTER_DATA[:2], REGISTER_DATA[1::-1]):
            if values.get(given) and values.get(wanted) == "":
                self.add_error(wanted, _("Please give both the register court and the number."))

    def answered(self) -> Application:
        self.application.customer.kind = self.cleaned_data.get("kind", Kind.PRIVATE)
        self.fill(self.application.customer)
        self.application.customer.language = get_language()
        self.application.order.stated_customer_number = self.cleaned_data["stated_customer_number"]
        return replace(self.application, partners=self.rows("partner", Partner))

    def facts(self) -> list[tuple[object, object]]:
        customer = self.application.customer

        def typed(*names: str) -> list[tuple[object, object]]:
            return [(self[name].label, self.cleaned_data.get(name)) for name in names]

        partners: list[tuple[object, object]] = []
        for partner in self.rows("partner", Partner):
            partners += [
                (_("Further contract partner"), partner),
                (_("Date of birth"), partner.birth_date),
            ]
        abroad = "" if customer.country == "DE" else f", {customer.get_country_display()}"
        return [
            *typed("company", *REGISTER_DATA, "leitweg_id", "contact_person"),
            (_("Name"), f"{customer.get_salutation_display()} {customer.full_name}".strip()),
            *typed("birth_date"),
            *partners,
            (_("Billing address"), customer.address + abroad),
            *typed("email", "phone", "stated_customer_number"),
        ]
