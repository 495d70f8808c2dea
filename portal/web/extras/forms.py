from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.billing.models import Bill
from portal.contracts.models import Supply
from portal.journeys.service.history import Recipient
from portal.web.forms import DayField, PageForm, Radios, choice, tick, with_alternative
from portal.web.layout import Branch, Item
from portal.web.profile.forms import AddressForm


class OrderForm(PageForm):
    """It sends back the fee that the page showed, and each page shows the present one."""

    shown_fee = forms.DecimalField(widget=forms.HiddenInput, min_value=0)

    def __init__(self, data: Any, *, fee: Decimal, **initial: object) -> None:
        super().__init__(data, initial=initial | {"shown_fee": fee})
        self.fee = fee

    def layout(self) -> Sequence[Item]:
        return [name for name in self.fields if name != "shown_fee"]

    def clean(self) -> dict[str, Any]:
        shown = self.cleaned_data.get("shown_fee", Decimal())
        values = super().clean()
        self.data = {**dict(self.data.items()), "shown_fee": self.fee}
        return values | {"shown_fee": shown}


class CycleForm(OrderForm):
    def __init__(self, data: Any, *, fee: Decimal, months: int) -> None:
        super().__init__(data, fee=fee, months=months)
        hints = {each: _yearly_cost(fee * (12 // each - 1)) for each in Supply.Cycle.values}
        self.fields["months"] = choice(
            _("How often shall we bill?"), Supply.Cycle.choices, widget=Radios(hints=hints)
        )


def _yearly_cost(amount: Decimal) -> str:
    if not amount:
        return gettext("Free of charge")
    return gettext("%(amount)s a year") % {"amount": text.euros(amount)}


class InterimForm(OrderForm):
    last_date = DayField(
        label=_("Interim bill through"), help_text=_("Please read your meter on this day.")
    )


class CopyForm(OrderForm):
    def __init__(self, data: Any, *, fee: Decimal, bills: QuerySet[Bill]) -> None:
        super().__init__(data, fee=fee)
        self.bills = {str(bill.pk): bill for bill in bills}
        names = {key: text.period(bill.period) for key, bill in self.bills.items()}
        hints = {key: bill.invoice.number for key, bill in self.bills.items()}
        self.fields["bill"] = choice(
            _("Which bill?"), names, widget=Radios(hints=hints), initial=next(iter(names), None)
        )


class RecipientForm(OrderForm, AddressForm):
    name = forms.CharField(label=_("The recipient's name"), max_length=70)
    email = with_alternative(forms.EmailField(label=_("Their email address")))
    is_by_post = tick(_("Send it by post instead"))

    def layout(self) -> Sequence[Item]:
        return ["name", "email", Branch("is_by_post", ["street", "postcode", "city"])]

    def check(self, values: dict[str, Any]) -> None:
        super().check(values)
        if not values["is_by_post"] and values.get("email") == "":
            self.add_error(
                "email", _("Please give an email address, or choose to send it by post.")
            )

    def recipient(self) -> Recipient:
        values = self.cleaned_data
        names = ["street", "postcode", "city"] if values["is_by_post"] else ["email"]
        return Recipient(name=values["name"], **{name: values[name] for name in names})
