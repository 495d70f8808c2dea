import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from portal.base import triggers
from portal.base.models import Counter
from portal.billing.models import Bill
from portal.demo.crowd import Crowd
from portal.documents import archive
from portal.documents.models import Document
from portal.ledger.models import Invoice, Item, Posting
from tests.world import TODAY


@pytest.fixture
def unguarded(supplier):
    """One bill with its PDF, in a database that someone has stripped of its guards."""
    Crowd(TODAY).add(1000)
    call_command("billing_run", stdout=io.StringIO(), stderr=io.StringIO())
    archive.store(Document.objects.get())
    connection.check_constraints()
    triggers.drop()


def overwrite_pdf():
    with default_storage.open(Document.objects.get().path, "wb") as file:
        file.write(b"%PDF")


@pytest.mark.long
def test_sound_books_pass(unguarded, capsys):
    call_command("verify")
    assert "All is in order: 1 bills" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("tamper", "named"),
    [
        (lambda: Bill.objects.update(kwh=1), "R2026-000001, kWh"),
        (lambda: Bill.objects.update(last_date=date(2030, 1, 1)), "R2026-000001, period"),
        (lambda: Invoice.objects.update(vat=Decimal(1)), "R2026-000001, VAT"),
        (
            lambda: Counter.objects.filter(series="invoice-2026").update(value=2),
            "R2026-000002 is missing",
        ),
        (lambda: Posting.objects.filter(account="energy").update(amount=Decimal(1)), "is off by"),
        (lambda: Item.objects.filter(kind="bill").update(open_amount=Decimal(0)), "settlements"),
        (overwrite_pdf, "has changed"),
        (lambda: default_storage.delete(Document.objects.get().path), "is missing"),
    ],
    ids=["kwh", "period", "vat", "gap", "posting", "item", "changed pdf", "lost pdf"],
)
@pytest.mark.long
def test_tampering_fails_and_is_named(unguarded, capsys, tamper, named):
    tamper()
    with pytest.raises(CommandError):
        call_command("verify")
    assert named in capsys.readouterr().err
