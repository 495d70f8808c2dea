from dataclasses import replace

import pytest

from portal.rules.overrides import overridden_by_law
from portal.rules.periods import Span
from tests.rules.deadlines.agreements import DEVICES, expecting, under_all_terms


def assert_overridden(terms, phrases):
    messages = overridden_by_law(terms, for_consumers=True)
    for message, phrase in zip(messages, phrases, strict=True):
        assert phrase in str(message)


@expecting(
    business=["does not renew", "one month at most", "two instalments", "eight working days"],
    household=["to any day", "two instalments", "eight working days"],
    devices=[],
    special=["two instalments", "eight working days"],
    heating=["two instalments", "eight working days"],
)
def test_staff_learn_where_the_law_overrides_real_terms(agreement, expected):
    assert_overridden(agreement.terms, expected)


@under_all_terms
def test_a_tariff_for_firms_is_not_held_to_consumer_law(agreement):
    messages = overridden_by_law(agreement.terms, for_consumers=False)
    assert all("§41f EnWG" in str(message) for message in messages)


@pytest.mark.parametrize(
    ("change", "phrases"),
    [
        ({"first_term_months": 24}, ["24 months after"]),
        ({"first_term_months": 24, "max_months_from_conclusion": 24}, []),
        ({"price_notice_households": Span.parse("4 weeks")}, ["a month ahead"]),
        ({"price_notice_others": Span.parse("13 days")}, ["two weeks ahead"]),
        ({"move_notice": Span.parse("2 months")}, ["six weeks"]),
        ({"disconnection_amount": 99}, ["100 euros"]),
        ({"disconnection_threat": Span.parse("3 weeks")}, ["four weeks before"]),
        ({"payment_term": Span.parse("10 days")}, ["falls due"]),
    ],
)
def test_each_unlawful_clause_is_named_alone(change, phrases):
    assert_overridden(replace(DEVICES.terms, **change), phrases)
