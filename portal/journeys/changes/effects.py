"""What new prices mean for one supply."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import takewhile
from statistics import median

from django.utils import translation

from portal.contracts import cases
from portal.contracts.models import Change, Contract, Supply
from portal.ledger import instalments
from portal.rules import money
from portal.rules.bill import Bill
from portal.rules.periods import DAY, Period
from portal.tariffs import quotes
from portal.tariffs.catalog import Catalog
from portal.tariffs.cost_basis import CostBasis
from portal.tariffs.price_lists import PriceList, price_list_of
from portal.tariffs.sites import Stretch


@dataclass(frozen=True, kw_only=True)
class Side:
    """The prices of one day, and a year of the expected consumption at them."""

    prices: PriceList
    yearly: Decimal
    suppliers_share: Decimal  # net, a year
    instalment: Decimal
    charges: Decimal = money.ZERO  # the rest of the net price: taxes, levies, grid and metering


@dataclass(frozen=True, kw_only=True)
class Effect:
    supply: Supply
    before: Side
    after: Side

    def instalment(
        self, *, present: Decimal | None, follows_price: bool, is_agreed: bool = False
    ) -> Decimal:
        """Return the instalment at the new prices.

        Unless the terms let it follow the price by its percentage, an agreed one moves only towards
        the advised amount, and no further than the prices move that.
        """
        before, after = self.before, self.after
        if present and follows_price and before.yearly > 0:
            ratio = Fraction(after.yearly) / Fraction(before.yearly)
            amount = money.euros_up(Fraction(present) * ratio)
            return amount if ratio > 1 else min(amount, present)  # rounding up makes no rise
        if present and is_agreed:
            moved = present + after.instalment - before.instalment
            return median([present, moved, after.instalment])
        return after.instalment


def total(effects: Iterable[Effect], figure: str) -> tuple[Decimal, Decimal]:
    """Return the sums of one of `Side`'s amounts, before and after."""
    before = after = money.ZERO
    for effect in effects:
        before += getattr(effect.before, figure)
        after += getattr(effect.after, figure)
    return before, after


def of(change: Change, supply: Supply, effective_date: date, *, catalog: Catalog) -> Effect:
    (old,) = cases.stretches(supply, Period(effective_date - DAY, effective_date - DAY))
    (new,) = cases.stretches(supply, Period(effective_date, effective_date))
    new = replace(new, sheet=change.sheet or new.sheet, ceiling=None)
    old = replace(old, site=new.site)
    year = Period.year_from(effective_date)
    old_basis = cost_basis_on(supply.contract, effective_date - DAY)
    return Effect(
        supply=supply,
        before=_side(old, old_basis, supply, year, catalog),
        after=_side(new, CostBasis.current(effective_date, catalog), supply, year, catalog),
    )


def cost_basis_on(contract: Contract, day: date) -> CostBasis:
    """Return the rates with which that day's price sheet came to bind the contract.

    A later letter about passed-through parts leaves the sheet's prices, and so their basis, alone.
    """
    binding = contract.prices_on(day)
    so_far = [row for row in contract.price_bindings.all() if row.valid_from <= binding.valid_from]
    *_, first = takewhile(lambda row: row.sheet_id == binding.sheet_id, reversed(so_far))
    return CostBasis(rates_date=first.rates_date, last_rate_id=first.last_rate_id)


def in_language_of(supply: Supply) -> translation.override:
    """Prices are named when they are listed, and the list goes into the customer's letter."""
    return translation.override(supply.contract.customer.language)


def _side(day: Stretch, basis: CostBasis, supply: Supply, year: Period, catalog: Catalog) -> Side:
    quote = partial(
        quotes.quote_at, day, year=year, yearly_kwh=supply.expected_by_register(), catalog=catalog
    )
    paid, share = quote(), _suppliers_share(quote(rate=basis.own_parts).bill)
    with in_language_of(supply):
        prices = price_list_of(day, catalog, rate=basis.parts)
    return Side(
        prices=prices,
        yearly=paid.bill.gross,
        suppliers_share=share,
        charges=paid.bill.net - share,
        instalment=instalments.advised(supply, paid),
    )


def _suppliers_share(bill: Bill) -> Decimal:
    """§3 EnWG: the price without VAT and without the parts of §40(3)."""
    return bill.net - sum((line.net for line in bill.included), money.ZERO)
