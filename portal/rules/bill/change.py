"""Why a bill costs more or less than an earlier one. All amounts include VAT."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from portal.rules import money
from portal.rules.bill.result import Bill, BillLine
from portal.rules.bill.shares import LENGTHS, calendar_years, yearly_kwh


@dataclass(frozen=True, kw_only=True)
class Change:
    """Steps from the earlier bill's gross amount to the later one's, in this order."""

    length: Decimal  # the earlier habits and prices, over the later period
    consumption: Decimal  # the later consumption, at the earlier prices
    price: Decimal  # the later prices
    fees: Decimal
    usual_kwh: Decimal  # the earlier consumption, over the later period


def split(before: Bill, now: Bill, *, weights: Sequence[Decimal] | None = None) -> Change:
    """`weights` are the months' shares of a year's consumption."""
    one = Decimal(1)
    stretch = yearly_kwh(one, before.period, weights) / yearly_kwh(one, now.period, weights)
    used = [line for line in before.lines if line.quantity is not None]
    fixed = sum(_fixed_cost(line, before, now) for line in before.lines if line.quantity is None)
    at_old_prices = (
        sum(_gross(line) * _growth(line.register, before, now) for line in used)
        if before.kwh
        else _total(line for line in now.lines if line.quantity is not None)
    )
    old_fees, new_fees = (_total(filter(_is_fee, bill.lines)) for bill in (before, now))
    stretched = _total(used) * stretch + fixed
    exact = {
        "length": stretched - (_total(before.lines) - old_fees),
        "consumption": at_old_prices - _total(used) * stretch,
        "price": _total(now.lines) - new_fees - (at_old_prices + fixed),
        "fees": new_fees - old_fees,
    }
    parts = {name: money.cents(amount) for name, amount in exact.items()}
    # What the bills' own rounding leaves over goes where it distorts least.
    largest = max(exact, key=lambda name: abs(exact[name]))
    parts[largest] += now.gross - before.gross - sum(parts.values())
    return Change(**parts, usual_kwh=money.rounded(Fraction(before.kwh) * stretch))


def _fixed_cost(line: BillLine, before: Bill, now: Bill) -> Fraction:
    """What a line that does not depend on consumption would cost in the later period."""
    if _is_fee(line):
        return Fraction(0)
    if line.unit == "EUR/bill":
        return _gross(line)
    length = LENGTHS.get(line.unit, calendar_years)
    return _gross(line) * length(now.period) / length(before.period)


def _growth(register: str, before: Bill, now: Bill) -> Fraction:
    """Of the register's consumption if both bills have the same ones, or else of the total."""
    old, new = _by_register(before), _by_register(now)
    if old.keys() == new.keys() and old.get(register):
        return new[register] / old[register]
    return Fraction(now.kwh) / Fraction(before.kwh)


def _by_register(bill: Bill) -> dict[str, Fraction]:
    kwh: dict[str, Fraction] = defaultdict(Fraction)
    for usage in bill.usage:
        kwh[usage.register] += Fraction(usage.kwh)
    return kwh


def _is_fee(line: BillLine) -> bool:
    return line.kind == "fee"


def _total(lines: Iterable[BillLine]) -> Fraction:
    return sum(map(_gross, lines), Fraction(0))


def _gross(line: BillLine) -> Fraction:
    """Unrounded, so that prices which stayed the same explain not a cent."""
    if line.rate is not None and line.quantity is not None:
        net = Fraction(line.rate) * Fraction(line.quantity) / 100
    elif line.rate is not None and line.unit in LENGTHS:
        net = Fraction(line.rate) * LENGTHS[line.unit](line.period)
    else:
        net = Fraction(line.net)
    return money.gross(net, line.vat_percent or 0)
