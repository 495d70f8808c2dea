"""One contract under each set of terms, concluded on 2026-02-10 and supplied from 2026-03-01."""

from dataclasses import replace
from datetime import date

import pytest

from portal.demo import terms
from portal.rules.terms import Agreement

day = date.fromisoformat


def agreement(terms, first_term_end_date, *, is_consumer=True, is_household=True):
    return Agreement(
        terms=terms,
        concluded_date=day("2026-02-10"),
        start_date=day("2026-03-01"),
        first_term_end_date=first_term_end_date,
        is_consumer=is_consumer,
        is_household=is_household,
        state="BW",
    )


def with_terms(agreement, **changes):
    return replace(agreement, terms=replace(agreement.terms, **changes))


def as_firm(agreement):
    return replace(agreement, is_consumer=False, is_household=False)


YEAR_END = day("2026-12-31")
BUSINESS = agreement(terms.business(YEAR_END), YEAR_END, is_consumer=False, is_household=False)
HOUSEHOLD = agreement(terms.household(), None)
DEVICES = agreement(terms.devices(), day("2027-02-28"))
SPECIAL = agreement(terms.special(), day("2027-02-28"))
HEATING = agreement(terms.heating(YEAR_END), YEAR_END)

ALL = [BUSINESS, HOUSEHOLD, DEVICES, SPECIAL, HEATING]
NAMES = ["business", "household", "devices", "special", "heating"]

under_all_terms = pytest.mark.parametrize("agreement", ALL, ids=NAMES)


def expecting(**results):
    """Run a test under all five sets of terms, each with its own expected result."""
    rows = zip(ALL, [results[name] for name in NAMES], strict=True)
    return pytest.mark.parametrize(("agreement", "expected"), list(rows), ids=NAMES)
