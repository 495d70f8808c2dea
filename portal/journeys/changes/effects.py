"""What new prices mean for one supply."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.utils import translation

from portal.contracts import cases
from portal.contracts.models import Change, Supply
from portal.rules import money
from portal.rules.bill import Bill
from portal.rules.periods import DAY, Period
from portal.tariffs import quotes
from portal.tariffs.catalog import Catalog
from portal.tariffs.choices import PriceKind
from portal.tariffs.price_lists import PriceList, price_list_of
from portal.tariffs.sites import Stretch


@dataclass(frozen=True, kw_only=True)
class Side:
    """The prices of one day, and a year of the expected consumption at them."""

    prices: PriceList
    yearly: Decimal
    suppliers_share: Decimal  # net, a year
    instalment: Decimal


@dataclass(frozen=True, kw_only=True)
class Effect:
    supply: Supply
    before: Side
    after: Side

    def instalment(self, *, present: Decimal | None, follows_price: bool) -> Decimal:
        if present and follows_price and self.before.yearly > 0:
            ratio = Fraction(self.after.yearly) / Fraction(self.before.yearly)
            return money.euros_up(Fraction(present) * ratio)
        return self.after.instalment


def of(change: Change, supply: Supply, effective_date: date, *, catalog: Catalog) -> Effect:
    (old,) = cases.stretches(supply, Period(effective_date - DAY, effective_date - DAY))
    (new,) = cases.stretches(supply, Period(effective_date, effective_date))
    new = replace(new, sheet=change.sheet or new.sheet, ceiling=None)
    old = replace(old, site=new.site)
    year = Period.year_from(effective_date)
    return Effect(
        supply=supply,
        before=_side(old, supply, year, catalog),
        after=_side(new, supply, year, catalog),
    )


def in_language_of(supply: Supply) -> translation.override:
    """Prices are named when they are listed, and the list goes into the customer's letter."""
    return translation.override(supply.contract.customer.language)


def _side(day: Stretch, supply: Supply, year: Period, catalog: Catalog) -> Side:
    quote = quotes.quote_at(
        day, year=year, yearly_kwh=supply.expected_by_register(), catalog=catalog
    )
    with in_language_of(supply):
        prices = price_list_of(day, catalog)
    return Side(
        prices=prices,
        yearly=quote.bill.gross,
        suppliers_share=_suppliers_share(quote.bill),
        instalment=quote.instalment,
    )


def _suppliers_share(bill: Bill) -> Decimal:
    """§3 EnWG: the price without VAT and without the parts of §40(3)."""
    others = [line.net for line in (*bill.lines, *bill.included) if line.kind != PriceKind.SUPPLY]
    return bill.net - sum(others, money.ZERO)
