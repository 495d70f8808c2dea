from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Model
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.contracts.models import Supply
from portal.customers.models import Customer, User
from portal.inquiries import threads, wording
from portal.inquiries.kinds import RULES, Kind
from portal.inquiries.models import Inquiry
from portal.ledger import fees
from portal.ledger.models import Invoice
from portal.metering import meters
from portal.tariffs.models import Fee
from portal.web import access
from portal.web.fields import FilesField
from portal.web.forms import DayField, EitherMarkField, PageForm, Radios, choice
from portal.web.layout import Item


class PostForm(PageForm):
    text = forms.CharField(
        label=_("Your message"),
        max_length=threads.MOST_CHARACTERS,
        widget=forms.Textarea({"rows": 6}),
    )
    uploads = FilesField()


class InquiryForm(PostForm):
    """It asks for what the kind needs. Whom it is from follows from the supply or the bill."""

    amount = EitherMarkField(
        label=_("Instalment wanted, in euros"), min_value=Decimal(1), max_digits=8, decimal_places=2
    )
    start_date = DayField(label=_("Planned start"))

    def __init__(self, data: Any, files: Any, *, kind: Kind, user: User, today: date) -> None:
        super().__init__(data, files)
        self.kind, self.rules, self.today = kind, RULES[kind], today
        self.fields["text"].required = self.rules.needs_text
        self.subject = next((n for n in ("supply", "invoice") if n in self.rules.needs), "customer")
        label, options = _options(self.subject, user, kind, today)
        self.rows: dict[str, Any] = {str(row.pk): row for row, _name, _hint in options}
        self.fields[self.subject] = choice(
            label,
            {str(row.pk): name for row, name, _hint in options},
            widget=Radios(hints={str(row.pk): hint for row, _name, hint in options}),
            initial=next(iter(self.rows)) if len(self.rows) == 1 else None,
        )

    def layout(self) -> Sequence[Item]:
        is_obvious = self.subject == "customer" and len(self.rows) == 1
        return [*([] if is_obvious else self.rules.needs or ["customer"]), "text", "uploads"]

    def may_cost(self) -> bool:
        """Then the button must say so (§312j(3) BGB)."""
        return self.kind == Kind.METER_TEST and any(
            fees.price(row.contract, Fee.Kind.METER_TEST, today=self.today) != 0
            for row in self.rows.values()
        )

    def inquiry(self) -> Inquiry:
        values = self.cleaned_data
        row = self.rows[values.get(self.subject) or next(iter(self.rows))]
        named = {name: values[name] for name in self.rules.needs} | {self.subject: row}
        customer = row if self.subject == "customer" else row.contract.customer
        return Inquiry(kind=self.kind, received_date=self.today, **named | {"customer": customer})


def _options(
    subject: str, user: User, kind: Kind, today: date
) -> tuple[object, Sequence[tuple[Model, str, str]]]:
    """The question, and each row that answers it with its name and a hint."""
    if subject == "supply":
        supplies = access.supplies_of(user.pk)
        if kind != Kind.METER_TEST:
            supplies = supplies.exclude(period_last_date=None)
        return _("Which meter?"), [_supply(each, kind, today) for each in supplies]
    if subject == "invoice":
        invoices = access.invoices_of(user.pk).filter(reversal=None)
        issued = invoices.filter(reverses=None, document__isnull=False).order_by("-pk")
        return _("Which bill?"), [_invoice(each) for each in issued]
    customers: Iterable[Customer] = user.customers.order_by("pk")
    return _("For whom are you writing?"), [(each, each.name, each.number) for each in customers]


def _supply(supply: Supply, kind: Kind, today: date) -> tuple[Model, str, str]:
    meter = meters.in_place(supply.point, supply.day_or_last(today))
    to_know = wording.to_know(kind, supply, today=today)
    return supply, f"{supply.point.street}, {meter.number}", text.say(to_know or "")


def _invoice(invoice: Invoice) -> tuple[Model, str, str]:
    hint = f"{text.day(invoice.issue_date)} · {text.euros(invoice.gross)}"
    return invoice, f"{invoice.get_kind_display()} {invoice.number}", hint
