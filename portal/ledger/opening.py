"""Book the opening balances that a contract brings from another system."""

from datetime import date
from decimal import Decimal

from portal.contracts.models import Contract, Supply
from portal.ledger import items, journal, payments
from portal.ledger.journal import credit
from portal.ledger.models import Account, Item
from portal.rules.messages import Message
from portal.rules.money import ZERO


def bring_in_instalments(supply: Supply, paid: Decimal, *, today: date) -> None:
    """Book the sum paid since the last bill as one paid instalment, for the next bill to deduct.

    Its plan has no amount, since the sum says nothing about a month.
    """
    if not paid:
        return
    first = supply.period_first_date
    plan = supply.plans.create(period_first_date=first, amount=ZERO, issue_date=today)
    instalment = plan.items.create(
        contract=supply.contract,
        kind=Item.Kind.INSTALMENT,
        due_date=min(first, today),
        amount=paid,
        open_amount=paid,
    )
    payments.receive(
        supply.contract, paid, day=today, towards=[instalment], account=Account.OPENING
    )
    # The old system has booked these advances and declared their VAT. Ours must not do so again.
    receipt = instalment.settlements.get().entry
    assert receipt is not None  # an instalment's receipt is always booked
    booked = receipt.postings.exclude(account=Account.RECEIVABLES)
    journal.post(
        [
            *(credit(Account(row.account), row.amount, row.vat_percent) for row in booked),
            credit(Account.OPENING, paid),
        ],
        contract_id=supply.contract_id,
        day=today,
        text=Message("Instalments that the old system has booked"),
    )


def bring_in_balance(contract: Contract, balance: Decimal, *, today: date) -> None:
    """Book the old system's balance as a claim, or as a credit if it is negative."""
    if not balance:
        return
    items.book(
        Item.Kind.OPENING,
        balance,
        against=Account.OPENING,
        contract_id=contract.pk,
        day=today,
        text=Message("Balance brought forward"),
    )
