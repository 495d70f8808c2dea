"""Post interest on grid charges that were changed after billing, in either party's favour."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction

from portal.arrears import base_rates, letters, postings
from portal.billing.issuing import Interest
from portal.billing.models import Bill
from portal.ledger.models import Item
from portal.rules import bill as calculator
from portal.rules import money
from portal.rules.arrears import interest
from portal.rules.messages import Message
from portal.rules.periods import DAY, Period
from portal.tariffs.choices import PriceKind

GRID = (PriceKind.GRID, PriceKind.GRID_REDUCTION)


def post_interest(corrected: Sequence[Bill], *, today: date) -> Interest | None:
    """Post the interest on one account's new bills. It runs from the first bills' due dates."""
    workings, amount = [], money.ZERO
    for bill in corrected:
        terms = bill.supply.contract.terms_on(bill.last_date)
        if bill.replaces and terms.grid_corrections_bear_interest:
            difference = money.cents(_grid_charges(bill) - _grid_charges(bill.replaces))
            days = Period(_first_due_date(bill) + DAY, today)
            own = interest.accrue(abs(difference), days, base_rates.on_file())
            label = (
                Message("Interest for us, bill {number}", number=str(bill))
                if difference > 0
                else Message("Interest for you, bill {number}", number=str(bill))
            )
            workings += letters.interest_rows(own, label=label)
            amount += interest.total(own).copy_sign(difference)
    if not amount:
        return None
    contract = corrected[0].supply.contract
    title = Message("Interest on corrected grid charges")
    due_date = contract.due_date(today=today) if amount > 0 else today
    item = postings.post(
        contract, Item.Kind.INTEREST, amount, text=title, today=today, due_date=due_date
    )
    paragraphs = [
        Message(
            "The grid charges on your bill were changed after we had billed them. Under the "
            "terms of your contract, the difference bears interest at the base rate of §247 BGB."
        ),
        Message("We had billed too little, so you owe us {amount} € in interest.", amount=amount)
        if amount > 0
        else Message(
            "We had billed too much, so we owe you {amount} € in interest.", amount=-amount
        ),
    ]
    return Interest(item=item, paragraphs=paragraphs, workings=workings)


def _grid_charges(bill: Bill) -> Fraction:
    lines = (line for line in calculator.calculate(bill.case).lines if line.kind in GRID)
    return sum((money.gross(line.net, line.vat_percent or 0) for line in lines), Fraction(0))


def _first_due_date(bill: Bill) -> date:
    return _first_due_date(bill.replaces) if bill.replaces else bill.invoice.due_date
