"""How long records are kept, in years from the end of the calendar year in which they arose."""

from datetime import date

LIMITATION = 3  # §195 BGB: until then, either side may still have a claim
LETTERS = 6  # §147(3) AO
VOUCHERS = 8  # §14b(1) UStG, §147(3) AO
BOOKS = 10  # §147(3) AO, §257(4) HGB


def erasable_from(day: date, years: int) -> date:
    return date(day.year + years + 1, 1, 1)


def kept_since(today: date, years: int) -> date:
    """What arose before this day is past its period."""
    return date(today.year - years, 1, 1)
