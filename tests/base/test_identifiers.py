import pytest

from portal.base import identifiers
from portal.rules.messages import Refusal
from tests.samples import LEITWEG_ID


@pytest.mark.parametrize(
    "malo_id", ["41373559241", "51238696781", "56789012345", "10001234558", "50000000500"]
)
def test_a_market_location_id_with_the_right_check_digit_is_accepted(malo_id):
    assert identifiers.clean_malo_id(f" {malo_id[:4]} {malo_id[4:]}") == malo_id


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("51238696780", "typing error"), ("5123869678", "11 digits"), ("01238696781", "begin with 0")],
)
def test_a_wrong_market_location_id_is_refused_with_its_cause(typed, cause):
    with pytest.raises(Refusal, match=cause):
        identifiers.clean_malo_id(typed)


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("de89 3704 0044 0532 0130 00", "DE89370400440532013000"),
        ("IBAN: DE89-3704-0044-0532-0130-00", "DE89370400440532013000"),
        ("at61 1904 3002 3457 3201", "AT611904300234573201"),
        ("CH93 0076 2011 6238 5295 7", "CH9300762011623852957"),
    ],
)
def test_an_iban_is_accepted_as_people_type_it(typed, clean):
    assert identifiers.clean_iban(typed) == clean


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("DE89 3704 0044 0532 0130 01", "typing error"),
        ("DE89 3704 0044 0532 0130", "20 characters"),
        ("532013000", "not an IBAN"),
        ("TR33 0006 1005 1978 6457 8413 26", "outside the SEPA area"),
    ],
)
def test_a_wrong_iban_is_refused_with_its_cause(typed, cause):
    with pytest.raises(Refusal, match=cause):
        identifiers.clean_iban(typed)


def test_the_bank_follows_from_the_iban():
    name, bic = identifiers.bank_of("DE89370400440532013000")
    assert "Commerzbank" in name
    assert bic.startswith("COBADEFF")


def test_a_postcode_keeps_its_leading_zero():
    assert identifiers.clean_postcode("D-01067 ") == "01067"
    with pytest.raises(Refusal, match="five digits"):
        identifiers.clean_postcode("1067")


@pytest.mark.parametrize(
    ("typed", "clean"),
    [(LEITWEG_ID, LEITWEG_ID), (" 991 – 33333test – 33 ", "991-33333TEST-33"), ("99-92", "99-92")],
)
def test_a_leitweg_id_is_taken_as_people_type_it(typed, clean):
    assert identifiers.clean_leitweg_id(typed) == clean


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("04011000-1234512345-07", "typing error"),
        ("04011000-1234512354-06", "typing error"),
        ("04011000123451234506", "hyphens"),
        ("A1-12345-73", "hyphens"),
    ],
)
def test_a_wrong_leitweg_id_is_refused_with_its_cause(typed, cause):
    with pytest.raises(Refusal, match=cause):
        identifiers.clean_leitweg_id(typed)
