from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.billing import correction, issuing
from portal.billing.issuing import Occasion
from portal.demo import people
from portal.documents.models import Mail
from portal.metering.models import Reading
from portal.rules.bill import calculate, change
from portal.rules.messages import Message
from portal.rules.periods import DAY
from portal.web.bills import explanations
from tests.rules.bill.worked_cases import BILLED, worked
from tests.web.visitor import Visitor
from tests.world import bill_on, billed_year, pay_all_due, pdf_text, read, supply_since

END, BILLING_DAY = date(2025, 12, 31), date(2026, 1, 8)
WINTRY = [Decimal(weight) for weight in (2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1)]


def result(year, kwh, *, ct=30, standing=120, last=None, vat=19, fee=None):
    """`kwh` and `ct` are numbers, or one for each register."""
    first, last = date(year, 1, 1), last or date(year, 12, 31)
    kwh, ct = (each if isinstance(each, dict) else {"ET": each} for each in (kwh, ct))

    def price(unit, net, **more):
        rates = [{"from": "2020-01-01", "net": str(net)}]
        return {"name": unit, "kind": "supply", "unit": unit, "rates": rates, **more}

    case = {
        "period": {"first": str(first), "last": str(last)},
        "vat": [{"from": "2020-01-01", "percent": str(vat)}],
        "prices": [
            price("EUR/year", standing),
            *(price("ct/kWh", net, register=register) for register, net in ct.items()),
        ],
        "readings": [
            {"meter": "A", "register": register, "date": str(day), "value": str(value)}
            for register, used in kwh.items()
            for day, value in ((first - DAY, 0), (last, used))
        ],
        "fees": [{"name": "Fee", "date": str(last), "net": fee, "taxable": False}] if fee else [],
    }
    return calculate(case)


def parts(before, now, **options):
    split = change.split(before, now, **options)
    return [split.length, split.consumption, split.price, split.fees]


@pytest.mark.parametrize(
    ("before", "now", "expected"),
    [
        # 500 kWh × 30 ct × 1.19, and (2,500 kWh × 2 ct + 12 €) × 1.19.
        (result(2025, 2000), result(2026, 2500, ct=32, standing=132), "0 178.50 73.78 0"),
        (result(2027, 2000), result(2028, 2000), "0 0 0 0"),
        # Three points of VAT on 720 € net.
        (result(2025, 2000, vat=16), result(2026, 2000, fee="2.50"), "0 0 21.60 2.50"),
        # A fifth of a year: 80 % of 856.80 € fall away, and 100 kWh more cost 35.70 €.
        (result(2025, 2000), result(2026, 500, last=date(2026, 3, 14)), "-685.44 35.70 0 0"),
        (result(2025, 0), result(2026, 1000), "0 357.00 0 0"),
        # 500 kWh move to a rate that is 10 ct lower, and no price changes.
        (
            result(2025, {"HT": 1000, "NT": 1000}, ct={"HT": 30, "NT": 20}),
            result(2026, {"HT": 500, "NT": 1500}, ct={"HT": 30, "NT": 20}),
            "0 -59.50 0 0",
        ),
    ],
    ids=["both", "leap year", "VAT and a fee", "short period", "empty flat", "two rates"],
)
def test_the_change_is_split_into_length_consumption_price_and_fees(before, now, expected):
    assert parts(before, now) == [Decimal(amount) for amount in expected.split()]


def test_a_winter_is_compared_with_a_winter():
    # January to March weigh 6 of 15, so 800 kWh are just as before.
    winter = result(2026, 800, last=date(2026, 3, 31))
    assert parts(result(2025, 2000), winter, weights=WINTRY)[1:] == [0, 0, 0]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    kwh=st.tuples(st.integers(0, 99_999), st.integers(0, 99_999)),
    ct=st.decimals(0, 60, places=3),
    rise=st.sampled_from([0, Decimal("1.337")]),
    lasts=st.tuples(*(st.dates(date(y, 1, 1), date(y + 1, 3, 1)) for y in (2025, 2027))),
)
def test_the_parts_add_up_to_the_cent_and_equal_prices_explain_nothing(kwh, ct, rise, lasts):
    before = result(2025, kwh[0], ct=ct, last=lasts[0])
    now = result(2027, kwh[1], ct=ct + rise, last=lasts[1])
    split = parts(before, now, weights=WINTRY)
    assert sum(split) == now.gross - before.gross
    assert rise or split[2] == 0


def test_any_two_worked_cases_add_up_and_each_kind_of_line_has_words_of_its_own():
    results = [calculate(worked(name)) for name in BILLED]
    for before, now in zip(results, results[::-1], strict=True):
        assert sum(parts(before, now)) == now.gross - before.gross
    lines = [line for each in results for line in (*each.lines, *each.included)]
    meanings = {(line.kind, str(explanations.explain(line, {}).meaning)) for line in lines}
    assert len(meanings) == len({meaning for _kind, meaning in meanings})


@pytest.fixture
def bill(supply):
    pay_all_due(supply, END)
    read(supply, END, ET=13_000)
    return bill_on(BILLING_DAY, supply)


def test_the_page_explains_each_line_and_is_reached_from_everywhere(erika, supply, bill):
    path = f"/rechnung/{bill.pk}/"
    assert path in Mail.objects.latest("pk").text
    assert erika.open("/postfach/").follow(str(bill)).path == path
    for start in ("/uebersicht/", f"/vertrag/{supply.contract_id}/"):
        assert erika.open(start).follow("einfach erklärt").follow(str(bill)).path == path
    assert (
        "61,50 € 3.000 kWh × 2,05 ct Eine Steuer des Bundes auf jede Kilowattstunde." in erika.text
    )
    assert "Vorjahr" not in erika.text
    assert issuing.document_of(bill).inbox_item.read_at is not None


def test_the_second_bill_says_why_it_costs_more(erika, supply, bill):
    pay_all_due(supply, date(2026, 12, 31))
    read(supply, date(2026, 12, 31), ET=16_200)
    second = bill_on(date(2027, 1, 8), supply)
    erika.open(f"/rechnung/{second.pk}/")
    assert "3.200 kWh statt 3.000 kWh in derselben Zeit des Vorjahres" in erika.text
    shown = erika.page.xpath("//section[contains(h2, 'Vorjahr')]//dd/text()")
    first, *steps, last = (Decimal(text[:-2].replace(".", "").replace(",", ".")) for text in shown)
    assert (first, first + sum(steps), last) == (bill.invoice.gross, *[second.invoice.gross] * 2)


def test_a_reversed_bill_asks_for_nothing_and_leads_to_its_correction(erika, supply, bill):
    occasion = Occasion.on(BILLING_DAY)
    correction.correct(supply, since=END, reason=Message("Reversal"), occasion=occasion)
    assert erika.open("/postfach/").text.count("Gilt nicht mehr") == 1
    assert "Diese Rechnung gilt nicht mehr" in erika.open(f"/rechnung/{bill.pk}/").text
    assert not erika.page.find_class("amount")
    assert f"ersetzt die Rechnung {bill}" in erika.follow("Zur korrigierten Rechnung").text


def test_someone_elses_bill_is_not_found(supply, bill):
    jane = Visitor(supply_since(person=people.JANE).contract.customer.user)
    for path in (f"/rechnung/{bill.pk}/", f"/rechnung/vertrag/{supply.contract_id}/"):
        assert jane.open(path).response.status_code == 404
        assert Visitor().open(path).path == "/konto/anmelden/"


@pytest.mark.long
def test_a_reading_from_a_few_days_early_is_given_as_the_reason_without_blame(erika, supply):
    pay_all_due(supply, END)
    read(supply, date(2025, 12, 27), source=Reading.Source.CUSTOMER, ET=13_000)
    bill = bill_on(date(2026, 2, 2), supply)
    page, mail = erika.open(f"/rechnung/{bill.pk}/").text, Mail.objects.latest("pk").text
    for text in (page, " ".join(mail.split()), pdf_text(issuing.document_of(bill))):
        assert "Nur die Zeit nach dem 27.12.2025 ist geschätzt" in text
        assert "kein verwendbarer" not in text
        assert "Bitte teilen Sie uns Ihren Zählerstand" not in text


def test_a_german_bill_is_explained_in_english_to_a_reader_who_asks_for_that(supplier):
    supply = supply_since()
    bill = billed_year(supply)

    page = Visitor(supply.contract.customer.user).open(f"/rechnung/{bill.pk}/").press("English")

    for words in ("To pay by 22 Jan 2026", "We will debit", "Standing charge", "Electricity tax"):
        assert words in page.text
    assert "Grundpreis" not in page.text and "Messstellenbetreiber" not in page.text
