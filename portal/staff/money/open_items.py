"""Open items, and taking back a payment or giving up a claim."""

from collections.abc import Iterable

from django.contrib import admin
from django.db.models import Q
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.banking import matching
from portal.contracts.models import Contract
from portal.ledger import items, write_offs
from portal.ledger.models import Entry, Item
from portal.staff.frame import actions, menu
from portal.staff.frame.actions import Data, Done, ObjectAction, dry_run
from portal.staff.frame.blocks import Block, Notice, Table, table
from portal.staff.frame.cells import Euros, Link, url_of
from portal.staff.frame.filters import StateFilter
from portal.staff.frame.pages import RecordAdmin
from portal.staff.frame.panels import FIELDS, panel
from portal.staff.frame.roles import Role
from portal.staff.money.parts import account_summary


class Side(StateFilter):
    states = {
        "claims": (_("Open claims"), Q(open_amount__gt=0)),
        "credits": (_("Open credits"), Q(open_amount__lt=0)),
        "under_way": (_("Under way"), Q(under_way__gt=0)),
    }


@admin.register(Item)
class ItemAdmin(RecordAdmin):
    menu = (menu.MONEY, 40)
    columns = ["kind", "contract", "reference", "due_date", "amount", "open_amount"]
    list_select_related = ["contract__customer"]
    list_filter = [Side, "kind"]
    search_fields = ["=contract__number", "=reference", "contract__customer__last_name"]
    fields = [
        *("contract", "kind", "reference", "due_date", "amount", "open_amount", "deducted_by"),
        *("is_disputed", "deferred_until_date", "mandate", "debit_date", "under_way"),
    ]


@panel(Item, FIELDS + 10)
def settlements(request: HttpRequest, item: Item) -> Iterable[Block]:
    rows = item.settlements.all() if item.amount > 0 else item.uses.all()
    yield Table(
        _("Set off against"),
        [_("Date"), _("Item"), _("Amount")],
        [
            [row.date, row.credit if item.amount > 0 else row.claim, Euros(row.amount)]
            for row in rows.select_related("claim", "credit")
        ],
    )


@panel(Contract, 30)
def account(request: HttpRequest, contract: Contract) -> Iterable[Block]:
    everything = Link(_("Show all"), f"{url_of(Item, 'changelist')}?q={contract.number}")
    rows = items.on_account(contract.pk).exclude(open_amount=0)
    columns = ("kind", "reference", "due_date", "open_amount", "under_way")
    yield table(_("Open items"), rows, *columns, links=[everything])


@actions.register
class Reverse(ObjectAction[Item]):
    model, slug, title = Item, "reverse", _("Reverse the payment")
    roles = (Role.BILLING,)

    def applies(self) -> bool:
        payment = self.subject
        is_reversed = Entry.objects.filter(reverses__item=payment).exists()
        return payment.kind == Item.Kind.PAYMENT and not is_reversed

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            self.perform(data)
            yield account_summary(_("The account afterwards"), self.subject.contract)
        if hasattr(self.subject, "match"):
            yield Notice(_("The money is still in the bank, and waits to be matched again."))

    def perform(self, data: Data) -> Done:
        matching.reverse_payment(self.subject, today=self.today, by_id=self.user.pk)
        return Done(_("The payment is reversed."))


@actions.register
class WriteOff(ObjectAction[Item]):
    model, slug, title = Item, "write_off", _("Write off")
    roles = (Role.BILLING,)
    in_bulk = True

    def applies(self) -> bool:
        return self.subject.open_amount > 0 and self.subject.entry_id is not None

    def preview(self, data: Data) -> Iterable[Block]:
        with dry_run():
            relief = write_offs.write_off(Item.objects.get(pk=self.subject.pk), day=self.today)
            assert relief.entry is not None
            yield table(_("Postings"), relief.entry.postings.all(), "account", "amount")
        yield Notice(_("If money arrives later, it pays this claim and its VAT is owed again."))

    def perform(self, data: Data) -> Done:
        write_offs.write_off(self.subject, day=self.today, by_id=self.user.pk)
        return Done(_("The claim is written off."))
