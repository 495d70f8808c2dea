from decimal import Decimal, localcontext

import pytest

from portal.rules.bill import calculate
from portal.rules.messages import Refusal
from tests.rules.bill.worked_cases import BILLED, EXPECTED, worked

CAUSES = {
    "refuse-falling-reading": "Meter A, register ET: the reading falls on 2026-12-31",
    "refuse-no-opening-reading": "Register ET: no opening reading",
    "refuse-missing-rate": "KWKG-Umlage: no rate on 2027-01-01",
    "refuse-module-3-without-intervals": "Arbeitspreis Netz HT needs quarter hours",
    "refuse-overlapping-windows": "windows overlap",
}


def amounts(lines):
    return sorted((line["name"], line["net"]) for line in lines if Decimal(line["net"]))


def backwards(value, key=""):
    if isinstance(value, dict):
        return {key: backwards(item, key) for key, item in reversed(value.items())}
    if isinstance(value, list) and key not in ("kwh", "weights"):
        return [backwards(item) for item in reversed(value)]
    return value


@pytest.mark.parametrize("name", BILLED)
@pytest.mark.parametrize("arrange", [dict, backwards])
def test_a_worked_case_is_right_to_the_cent_in_any_order_and_decimal_context(name, arrange):
    with localcontext(prec=3):
        bill = calculate(arrange(worked(name))).as_json()
    for key, expected in EXPECTED[name].items():
        if key in ("lines", "included"):
            assert amounts(bill[key]) == amounts(expected)
        else:
            assert bill[key] == expected


@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - BILLED))
def test_a_case_without_a_bill_is_refused_with_its_cause(name):
    with pytest.raises(Refusal, match=CAUSES[name]):
        calculate(worked(name))
