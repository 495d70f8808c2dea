"""Interest on grid charges that were changed after they had been billed, whoever it favours."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction

from portal.arrears import base_rates, books, letters
from portal.arrears.position import Position
from portal.billing.models import Bill
from portal.ledger.models import Item
from portal.rules import bill as calculator
from portal.rules import money
from portal.rules.arrears import interest
from portal.rules.messages import Message
from portal.rules.periods import DAY, Period
from portal.tariffs.choices import PriceKind

GRID = (PriceKind.GRID, PriceKind.GRID_REDUCTION)


def add_interest(corrected: Sequence[Bill], *, today: date, is_settled: bool = False) -> list[Item]:
    """Post and explain the interest on one account's new bills, from the first bills' due dates.

    `is_settled` says that the caller makes it part of the correction's result.
    """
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
        return []
    contract = corrected[0].supply.contract
    title = Message("Interest on corrected grid charges")
    due_date = contract.due_date(today=today) if amount > 0 else today
    item = books.post(
        contract, Item.Kind.INTEREST, amount, text=title, today=today, due_date=due_date
    )
    if is_settled:
        outcome = Message("This interest is part of the result on your corrected bill.")
    elif amount > 0:
        outcome = letters.how_to_pay(contract, amount, due_date)
    else:
        outcome = books.release_credit(contract, today=today)
    letters.tell(
        Position(contract, today),
        title,
        Message(
            "The grid charges on your bill were changed after we had billed them. Under the "
            "terms of your contract, the difference bears interest at the base rate of §247 BGB."
        ),
        Message("We had billed too little, so you owe us {amount} € in interest.", amount=amount)
        if amount > 0
        else Message(
            "We had billed too much, so we owe you {amount} € in interest.", amount=-amount
        ),
        facts=workings,
        closing=[outcome],
    )
    return [item]


def _grid_charges(bill: Bill) -> Fraction:
    lines = (line for line in calculator.calculate(bill.case).lines if line.kind in GRID)
    return sum((money.gross(line.net, line.vat_percent or 0) for line in lines), Fraction(0))


def _first_due_date(bill: Bill) -> date:
    return _first_due_date(bill.replaces) if bill.replaces else bill.invoice.due_date
