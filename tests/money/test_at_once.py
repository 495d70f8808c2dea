"""Two processes at the same moment. Run these on PostgreSQL too."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import transaction

from portal.banking import refunds
from portal.banking.models import Instruction
from portal.billing.checks import invoices_have_documents
from portal.contracts import locking
from portal.demo.story import at_nine
from portal.ledger import payments
from portal.ledger.models import Account
from tests import world
from tests.money import bank, books
from tests.threads import at_once

DAY, LATER = date(2025, 2, 3), date(2025, 3, 3)


@pytest.fixture
def supplies(committed_db, supplier, tasks_dropped):
    return [books.customer(serial) for serial in range(1, 7)]


@pytest.mark.long
def test_runs_imports_and_bills_at_once_double_nothing(supplies):
    (file,) = filter(None, at_once(*[lambda: books.collect(DAY)] * 3))
    assert Instruction.objects.count() == 6

    def bill_all():
        for supply in reversed(supplies):
            with transaction.atomic():
                locking.lock_contract(supply.contract_id)
                books.invoice(supply, 100, today=DAY)

    debits = bank.payments_in(file)
    bookings = [*debits, debits[0].returned(), debits[3].returned()]
    at_once(
        lambda: bank.take(bank.camt(DAY, *bookings), DAY),
        lambda: bank.take(bank.mt940(DAY, *bookings), DAY),
        bill_all,
    )
    assert books.balance(Account.BANK) == "314.00"  # 6 × 80 less 2 × 83
    assert books.balance(Account.RECEIVABLES) == "408.00"  # 6 × 119 and 2 × 7, less 4 × 80

    payments.receive(supplies[1].contract, Decimal(50), day=LATER)
    payments.promise_refund(supplies[1].contract, by_date=LATER)
    (payout,) = filter(None, at_once(*[lambda: refunds.pay(now=at_nine(LATER))] * 3))
    assert payout.total == 11
    assert world.faults(invoices_have_documents) == []
