"""A bill's first page, when an estimate, arrears, a correction and instalments all want room."""

import io
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from pypdf import PdfReader

from portal.arrears import reminders
from portal.billing import run as billing_run
from portal.billing.issuing import BillingContext
from portal.documents import pdf
from portal.ledger import payments
from tests import world
from tests.seams import accounts, chains

pytestmark = [pytest.mark.long, pytest.mark.usefixtures("supplier")]

LAST_WORDS = {"de": "gern kostenlos.", "en": "this bill to you, free of charge."}
READINGS = {"de": "Ihre Zählerstände", "en": "Your meter readings"}


def full_bill(language):
    """Return the second of two corrected bills: estimated, to be transferred, and with arrears."""
    supply = world.supply_since(person=replace(accounts.BY_TRANSFER, language=language))
    world.read(supply, date(2025, 9, 30), ET=12_000)
    for year in (2025, 2026):
        world.pay_all_due(supply, date(year, 12, 31))
        billing_run.release(world.fresh(supply), BillingContext.on(date(year + 1, 1, 20)))
    payments.receive(supply.contract, Decimal(20), day=date(2027, 2, 1))
    reminders.remind(chains.again(supply.contract), today=date(2027, 3, 16))
    world.read(supply, date(2025, 11, 30), ET=12_900, today=date(2027, 4, 10))
    document = accounts.latest_bill(supply).invoice.document
    assert all(document.content[part] for part in ("estimate", "overdue_notice", "remarks"))
    assert document.content["arrangement"]["way"] == "transfer"
    return document


def pages(document, **changed):
    made = pdf.render(document.template, document.content | changed, language=document.language)
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(made)).pages]


@pytest.mark.parametrize("language", ["de", "en"])
def test_the_fullest_page_one_fits_and_anything_more_runs_on(language):
    document = full_bill(language)
    remark, row = document.content["remarks"][0], document.content["set_off_rows"][0]

    # Every row that a correction can have, and three more sentences in the box.
    first, second, *_ = pages(document, remarks=[remark] * 4, set_off_rows=[row] * 4)
    assert LAST_WORDS[language] in first
    assert second.startswith(READINGS[language])

    first, second, *_ = pages(document, remarks=[remark] * 4, set_off_rows=[row] * 10)
    assert LAST_WORDS[language] not in first
    assert READINGS[language] in second.partition(LAST_WORDS[language])[2]


def test_the_readings_start_on_page_two_however_short_page_one_is():
    document = accounts.latest_bill(accounts.billed(2900)).invoice.document
    first, second, *_ = pages(document, schedule=None)
    assert READINGS["de"] not in first
    assert second.startswith(READINGS["de"])
