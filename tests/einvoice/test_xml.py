"""The XML of every worked case, against the standard's schema and rules."""

from dataclasses import replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import pytest

from portal.base import snapshots
from portal.billing.printed import snapshot, supplied
from portal.demo import people
from portal.formats import einvoice
from portal.ledger.arrangements import Arrangement, Way
from portal.ledger.models import Invoice
from portal.ledger.papers import electronic
from portal.ledger.totals import Total, Totals
from portal.rules.bill import calculate
from portal.rules.messages import Message
from tests.einvoice.validators import faults, sums, texts
from tests.rules.bill.worked_cases import BILLED, EXPECTED, worked
from tests.samples import LEITWEG_ID
from tests.world import supply_since

DAY = date(2027, 1, 8)
TOTALS = ("net", "vat", "gross", "paid", "balance")


@pytest.fixture
def supply(supplier):
    return supply_since(person=people.BAKERY)


def described(supply, case, *, is_reversal=False, way=Way.TRANSFER):
    result, sign = calculate(case), -1 if is_reversal else 1
    charged = [Total(each.percent, sign * each.net, sign * each.vat) for each in result.vat_groups]
    invoice = Invoice(
        number="R2027-000002",
        kind=Invoice.Kind.REVERSAL if is_reversal else Invoice.Kind.ENERGY,
        contract=supply.contract,
        issue_date=DAY,
        due_date=DAY,
        prepaid=sign * result.paid,
        totals=snapshots.take(Totals(charged, [])),
    )
    if is_reversal:
        undone = supplied.undone(result, supply.point, note=Message("Reversal"))
        original = Invoice(number="R2027-000001", issue_date=DAY)
        return electronic.describe(invoice, undone, None, preceding=original)
    arrangement = Arrangement(
        way=way,
        amount=abs(result.balance),
        date=DAY,
        set_off=Decimal(0),
        iban=people.iban(3),
        mandate_reference="M1",
        plan_amount=abs(result.balance),
        plan_monthly=Decimal(10),
    )
    return electronic.describe(invoice, supplied.by(result, supply.point), arrangement)


def products(xml):
    pairs = zip(texts(xml, "BilledQuantity"), texts(xml, "ChargeAmount"), strict=True)
    return [(Decimal(a) * Decimal(b)).quantize(Decimal("0.01"), ROUND_HALF_UP) for a, b in pairs]


def line_amounts(xml):
    path = "SpecifiedTradeSettlementLineMonetarySummation/LineTotalAmount"
    return [Decimal(text) for text in texts(xml, path)]


@pytest.mark.parametrize("leitweg_id", ["", LEITWEG_ID], ids=["ZUGFeRD", "XRechnung"])
@pytest.mark.parametrize("sign", [1, -1], ids=["bill", "reversal"])
@pytest.mark.long
def test_every_billable_case_is_valid_and_has_the_expected_totals(supply, leitweg_id, sign):
    supply.contract.customer.leitweg_id = leitweg_id
    for name in BILLED:
        xml = einvoice.write(described(supply, worked(name), is_reversal=sign < 0))
        assert faults(xml) == [], name
        assert sums(xml) == [sign * Decimal(EXPECTED[name][key]) for key in TOTALS], name
        assert products(xml) == line_amounts(xml), name


def test_the_cases_hold_negative_lines_two_rates_untaxed_fees_and_a_credit(supply):
    def xml(name):
        return einvoice.write(described(supply, worked(name)))

    assert min(line_amounts(xml("module-1"))) < 0
    assert set(texts(xml("vat-split-2020"), "RateApplicablePercent")) == {"19", "16"}
    assert set(texts(xml("fees-and-credit"), "CategoryCode")) == {"S", "E"}
    assert sums(xml("fees-and-credit"))[-1] < 0


@pytest.mark.parametrize(
    ("element", "rule"),
    [("GrandTotal", "BR-CO-15"), ("DuePayable", "BR-CO-16"), ("TaxBasisTotal", "BR-CO-13")],
)
@pytest.mark.long
def test_a_total_that_is_off_by_a_cent_fails(supply, element, rule):
    xml = einvoice.write(described(supply, worked("meter-exchange")))
    (right,) = texts(xml, f"{element}Amount")
    wrong = Decimal(right) + Decimal("0.01")
    assert rule in str(faults(xml.replace(f"{element}Amount>{right}", f"{element}Amount>{wrong}")))


def test_an_unknown_element_or_code_fails(supply):
    xml = einvoice.write(described(supply, worked("meter-exchange")))
    assert "not expected" in str(faults(xml.replace("ram:CityName", "ram:Town")))
    assert "unitCode" in str(faults(xml.replace('"KWH"', '"kWh"')))


def test_every_way_of_settling_is_valid_and_names_its_means(supply):
    supply.contract.customer.leitweg_id = LEITWEG_ID
    for way in Way:
        xml = einvoice.write(described(supply, worked("meter-exchange"), way=way))
        assert faults(xml) == []
        code = {Way.TRANSFER: "58", Way.PLAN: "58", Way.DEBIT: "59"}.get(way, "1")
        assert texts(xml, "SpecifiedTradeSettlementPaymentMeans/TypeCode") == [code]


def test_vat_is_worked_out_on_the_sum_and_not_on_each_line(supply):
    fee = {"name": "Ablesung", "date": "2026-05-02", "net": "10.03", "taxable": True}
    case = worked("fees-and-credit") | {"fees": [fee] * 3, "paid": []}
    for price in case["prices"]:
        price["rates"][0]["net"] = "0"
    xml = einvoice.write(described(supply, case))
    assert (faults(xml), sums(xml)[:2]) == ([], [Decimal("30.09"), Decimal("5.72")])


def test_a_rounded_mean_price_gets_the_decimals_that_meet_the_amount(supply):
    invoice = described(supply, worked("meter-exchange"))
    kwh, net = Decimal(900_000), Decimal("85432.19")
    line = replace(invoice.lines[0], quantity=kwh, price=Decimal("0.094925"), net=net)
    assert products(einvoice.write(replace(invoice, lines=[line]))) == [net]


@pytest.mark.parametrize(
    ("tax_id", "stated"), [("de 136 695 976", ["DE136695976"]), ("21/815/08150", [])]
)
def test_a_buyers_words_stay_text_and_only_a_vat_id_is_stated(supply, tax_id, stated):
    customer = supply.contract.customer
    customer.company, customer.tax_id = "<b>Müller & Söhne</b>\n=1+1\x0bЮРИЙ\x01", tax_id
    xml = einvoice.write(described(supply, worked("meter-exchange")))
    assert faults(xml) == []
    assert texts(xml, "BuyerTradeParty/Name") == ["<b>Müller & Söhne</b> =1+1 ЮРИЙ"]
    assert texts(xml, "BuyerTradeParty/SpecifiedTaxRegistration/ID") == stated


def test_a_snapshot_gives_back_the_very_result():
    for name in ("estimate-from-history", "module-1-capped", "exchange-to-two-rates"):
        result = calculate(worked(name))
        assert snapshot.result_in(snapshots.take({"bill": result})) == result
