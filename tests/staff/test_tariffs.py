from dataclasses import fields
from datetime import date
from decimal import Decimal

import pytest
from django.db.models import Model

from portal.demo import tariffs as demo
from portal.rules import terms as rules
from portal.rules.periods import Span
from portal.staff.frame.cells import page_of, url_of
from portal.supplier.models import GridArea
from portal.tariffs.models import (
    Charge,
    ChargeRate,
    FeeSchedule,
    PriceSheet,
    Tariff,
    Terms,
    VatRate,
)
from tests import world
from tests.staff.desk import confirm, do, errors, rows, submit, words

KWH = {"name": "Arbeitspreis", "unit": "ct/kWh", "net": "30", "from_kwh": 0}


def facts(row, *without):
    own = [*row._meta.concrete_fields, *row._meta.many_to_many]
    values = {
        f.name: getattr(row, f.name) for f in own if f.editable and f.name not in ("id", *without)
    }
    return {
        name: [each.pk for each in value.all()] if hasattr(value, "all") else value
        for name, value in values.items()
    }


def typed(values):
    """As a German clerk types them."""
    data = {}
    for name, value in values.items():
        match value:
            case Span():
                data |= {f"{name}_0": value.count, f"{name}_1": value.unit.value}
            case Decimal():
                data[name] = str(value).replace(".", ",")
            case date():
                data[name] = f"{value:%d.%m.%Y}"
            case Model():
                data[name] = value.pk
            case None | False:
                data[name] = []
            case _:
                data[name] = value
    return data


def enter(client, model, values, **inlines):
    data = typed(values)
    for prefix, new in inlines.items():
        data |= rows(prefix, [typed(row) for row in new])
    page = submit(client, url_of(model, "add"), data)
    assert errors(page) == []
    return model.objects.latest("pk")


def sheet_of(slug):
    return PriceSheet.objects.filter(tariff__slug=slug).first()


@pytest.mark.parametrize(
    "slug", [demo.BUSINESS, demo.HOUSEHOLD, demo.DEVICES, demo.SPECIAL, demo.HEATING]
)
@pytest.mark.long
def test_each_set_of_terms_goes_in_through_the_forms_with_its_prices_and_fees(pricing, slug):
    pricing.cookies["django_language"] = "de"
    model = Tariff.objects.get(slug=slug)
    fees = [facts(fee, "schedule") for fee in model.fee_schedule.fees.all()]
    schedule = enter(pricing, FeeSchedule, {"name": "Neu"}, fees=fees)
    assert [facts(fee, "schedule") for fee in schedule.fees.all()] == fees
    offer = facts(model) | {"slug": "neu", "fee_schedule": schedule}
    tariff = enter(pricing, Tariff, offer)
    assert facts(tariff) == offer
    wanted = model.terms.first()
    terms = enter(pricing, Terms, facts(wanted) | {"tariff": tariff})
    assert (terms.tariff, terms.as_rules()) == (tariff, wanted.as_rules())
    for wanted in model.sheets.all():
        parts = {
            name: [facts(row, "sheet") for row in getattr(wanted, name).all()]
            for name in ("prices", "high_rate_times")
        }
        sheet = enter(pricing, PriceSheet, facts(wanted) | {"tariff": tariff}, **parts)
        assert facts(sheet) == facts(wanted) | {"tariff": tariff}
        assert {
            name: [facts(row, "sheet") for row in getattr(sheet, name).all()] for name in parts
        } == parts


def test_the_terms_form_has_every_rule(pricing):
    form = pricing.get(url_of(Terms, "add")).context_data["adminform"].form
    assert {field.name for field in fields(rules.Terms)} <= set(form.fields)


def test_saving_terms_says_where_the_law_comes_first(pricing):
    page = submit(pricing, page_of(Terms.objects.get(tariff__slug=demo.HOUSEHOLD)))
    assert "The law comes first: Outside the first term a consumer can cancel" in words(page)


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        ([KWH, KWH | {"net": "31"}], "Another row already sets this price."),
        (
            [KWH | {"modules": ["1"]}, KWH | {"modules": ["1", "2"]}],
            "Another row already sets this price.",
        ),
        ([KWH | {"from_kwh": 1000}], "The lowest tier must start at 0 kWh."),
    ],
)
def test_a_sheet_with_ambiguous_prices_is_refused(pricing, prices, message):
    head = {"tariff": Tariff.objects.first().pk, "valid_from": "2028-01-01"}
    assert errors(submit(pricing, url_of(PriceSheet, "add"), head | rows("prices", prices))) == [
        message
    ]


@pytest.mark.long
def test_an_agreed_sheet_is_locked_and_its_copy_is_not(pricing):
    world.supply_since()
    sheet = sheet_of(demo.HOUSEHOLD)
    assert "can no longer be changed" in words(pricing.get(page_of(sheet)))
    assert pricing.post(page_of(sheet), rows("prices", [KWH])).status_code == 403
    page = do(pricing, sheet, "copy", valid_from="2027-03-01")
    submit(pricing, page, {"prices-3-net": "27.5", "on_top": []})
    copy = sheet_of(demo.HOUSEHOLD)
    assert [price.net for price in copy.prices.all()] == [120, 132, 153, Decimal("27.5")]
    assert sheet.prices.last().net == Decimal("26.45") and sheet.on_top.exists()
    history = words(pricing.get(url_of(copy, "history", copy.pk)))
    assert "tariffs@staff.example Price Unit price Net: 26.4500 → 27.5000" in history
    assert "Passed through on top: –" in history


def test_a_copy_cannot_begin_on_another_versions_day(pricing):
    sheet = sheet_of(demo.HOUSEHOLD)
    page = submit(pricing, url_of(sheet, "copy", sheet.pk), {"valid_from": sheet.valid_from})
    assert "already exists" in words(page) and 'name="seal"' not in page.text


@pytest.mark.long
def test_a_tariffs_page_shows_gross_prices_a_sample_bill_and_its_pdf(pricing):
    tariff = Tariff.objects.get(slug=demo.HEATING)
    page = words(pricing.get(page_of(tariff), {"kwh": 1000, "kwh_nt": 2000}))
    assert "27.14 32.30" in page and "141.18 168.00" in page
    assert "Gross 1,006.95 €" in page  # (271.40 + 433.60 + 141.18) × 1.19
    assert pricing.get(url_of(tariff, "pdf", tariff.pk)).getvalue().startswith(b"%PDF")


def test_a_fee_schedule_shows_net_and_gross(pricing):
    schedule = Tariff.objects.get(slug=demo.DEVICES).fee_schedule
    assert "35.00 € 41.65 €" in words(pricing.get(page_of(schedule)))


@pytest.mark.long
def test_a_years_rates_are_entered_on_one_page(pricing):
    def rates():
        return set(
            ChargeRate.objects.filter(valid_from__year=2027).values_list(
                "charge__code", "grid_area", "net"
            )
        )

    wanted = rates()
    ChargeRate.objects.filter(valid_from__year=2027).delete()
    values = {f"{code}_{area or 0}__0": net for code, area, net in wanted}
    url = url_of(Charge, "enter_year")
    reduction = f"grid-module-1_{GridArea.objects.first().pk}__0"
    assert errors(submit(pricing, url, values | {reduction: 5})) == [
        "Enter a reduction with a minus sign."
    ]
    confirm(pricing, submit(pricing, url, values))
    assert rates() == wanted
    assert "missing" not in words(pricing.get("/admin/"))


@pytest.mark.long
def test_a_billed_rate_stays_and_a_new_one_in_a_billed_period_is_warned_of(pricing):
    supply = world.supply_since()
    world.billed_year(supply)
    tax = Charge.objects.get(kind="tax")
    new = rows(
        "rates",
        [{"valid_from": "2025-07-01", "net": "1", "from_kwh": 0}],
        existing=tax.rates.count(),
    )
    page = submit(pricing, page_of(tax), new | {"rates-0-net": "9", "rates-0-DELETE": "on"})
    assert "Bills have already been issued" in words(page)
    assert [rate.net for rate in tax.rates.all()[:2]] == [1, Decimal("2.05")]
    for day, is_warned in (("2025-12-31", True), ("2026-01-01", False)):
        page = submit(pricing, url_of(VatRate, "add"), {"valid_from": day, "percent": 7})
        assert ("Bills have already been issued" in words(page)) == is_warned
