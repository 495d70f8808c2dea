"""No order of events loses or doubles a cent."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from portal.banking import collecting, due_work, files, matching, prenotification, refunds
from portal.banking.models import Line
from portal.billing.checks import invoices_have_documents
from portal.demo.story import at_nine
from portal.ledger import invoicing, items, payments, reports, write_offs
from portal.ledger.models import Account, Invoice, Item
from tests import world
from tests.money import bank, books

pytestmark = pytest.mark.long

euros = st.integers(1, 30_000).map(lambda cents: Decimal(cents) / 100)
formats = st.sampled_from([bank.camt, bank.mt940])


class Money(RuleBasedStateMachine):
    """Beside the product, it counts what the bank has moved and what the customer has paid."""

    def __init__(self, supply):
        super().__init__()
        self.atomic = transaction.atomic()
        self.atomic.__enter__()
        self.supply, self.today = supply, date(2025, 2, 3)
        self.in_bank = self.paid = Decimal(0)
        self.at_bank, self.debits, self.statements, self.bill = [], [], [], None

    def teardown(self):
        try:
            assert world.faults(invoices_have_documents) == []
            while self.at_bank:
                self.the_bank_books_a_file(bank.camt, as_sum=False)
            self.every_cent_is_somewhere()
            assert reports.balance(Account.CLEARING) == 0
        finally:
            transaction.set_rollback(True)
            self.atomic.__exit__(None, None, None)

    def state(self, write, *bookings):
        self.today += timedelta(days=1)
        day, opening = self.today, self.in_bank
        self.in_bank += sum(booking.amount for booking in bookings)
        self.statements.append(lambda write: write(day, *bookings, opening=opening))
        bank.take(self.statements[-1](write), day)

    @initialize()
    def a_first_debit_is_under_way(self):
        self.debits_are_collected(days=0)

    @rule(days=st.sampled_from([0, 20, 35]))
    def debits_are_collected(self, days):
        due_work.use_credits(self.today)
        prenotification.announce_missing(self.today)
        self.today += timedelta(days=days)
        if file := collecting.collect(self.today, now=at_nine(self.today)):
            self.at_bank.append(file)

    @precondition(lambda self: items.credit_of(self.supply.contract_id))
    @rule()
    def the_credit_is_refunded(self):
        payments.promise_refund(self.supply.contract, by_date=self.today)
        if file := refunds.pay(now=at_nine(self.today)):
            self.at_bank.append(file)
            self.paid -= sum(-each.amount for each in bank.payments_in(file))

    @precondition(lambda self: self.at_bank)
    @rule(write=formats, as_sum=st.booleans())
    def the_bank_books_a_file(self, write, as_sum):
        parts = bank.payments_in(self.at_bank.pop(0))
        self.state(write, *([bank.one_sum(parts)] if as_sum else parts))
        debits = [part for part in parts if part.amount > 0]
        self.debits += debits
        self.paid += sum(debit.amount for debit in debits)

    @precondition(lambda self: self.at_bank)
    @rule()
    def a_file_is_discarded(self):
        file = self.at_bank.pop()
        files.discard(file, today=self.today)
        self.paid += sum(-each.amount for each in bank.payments_in(file) if each.amount < 0)

    @precondition(lambda self: self.debits)
    @rule(write=formats, end=st.sampled_from([0, -1]), reason=st.sampled_from(["AM04", "AM05"]))
    def a_debit_comes_back(self, write, end, reason):
        debit = self.debits.pop(end)
        self.state(write, debit.returned(reason))
        self.paid -= debit.amount

    @rule(write=formats, amount=euros, count=st.integers(1, 2), is_taken_back=st.booleans())
    def the_customer_transfers(self, write, amount, count, is_taken_back):
        self.state(write, *[bank.transfer(amount, self.supply.contract.number)] * count)
        self.paid += amount * count
        if is_taken_back:
            line = Line.objects.last()
            matching.reverse_payment(line.matches.get().item, today=self.today)
            matching.set_aside(line)
            self.paid -= amount

    @precondition(lambda self: self.statements)
    @rule(write=formats, end=st.sampled_from([0, -1]))
    def a_statement_is_imported_again(self, write, end):
        assert set(bank.take(self.statements[end](write), self.today)) == {"Known already"}

    @rule(net=euros)
    def the_period_is_billed_or_its_bill_corrected(self, net):
        if self.bill:
            invoicing.reverse(self.bill, today=self.today)
        self.bill, _ = books.invoice(self.supply, net, today=self.today)

    @precondition(lambda self: self.bill)
    @rule()
    def a_claim_is_written_off(self):
        if claim := items.claims(self.supply.contract_id).filter(under_way=0).first():
            write_offs.write_off(claim, day=self.today)

    @invariant()
    def every_cent_is_somewhere(self):
        assert reports.balance(Account.BANK) == self.in_bank
        invoiced = sum(invoice.gross for invoice in Invoice.objects.all())
        everything = list(Item.objects.all())
        still_open = sum(item.open_amount for item in everything if item.entry_id)
        given_up = -sum(item.amount for item in everything if item.kind == "write_off")
        ahead = sum(
            item.amount - item.open_amount
            for item in everything
            if item.plan_id and not item.deducted_by_id
        )
        assert invoiced + ahead - self.paid - given_up == still_open


def test_no_order_of_events_loses_or_doubles_a_cent(supplier):
    supply = books.customer()
    limits = settings(
        max_examples=15,
        stateful_step_count=16,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(lambda: Money(supply), settings=limits)
