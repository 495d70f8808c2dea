"""A collection, the statement that books it, and a transfer that waits to be matched."""

from datetime import date
from decimal import Decimal

from portal.banking import agenda, collecting, files, statements
from portal.demo import people, story
from portal.formats.results import Statement, Statements, Transaction
from portal.rules.calendars import TARGET
from portal.supplier.models import Supplier


def collect(today: date) -> None:
    """Debits what is due by today, and has the bank book it."""
    booked_date = TARGET.on_or_before(today)
    written_date = TARGET.add(booked_date, -collecting.LEAD_DAYS)
    bookings = [
        Transaction(
            booking_date=booked_date,
            value_date=booked_date,
            amount=Decimal("150.00"),
            counterparty_name="O. und L. Normalverbraucher",
            counterparty_iban=people.iban(99),
            remittance="Strom Probeallee",
        )
    ]
    if file := collecting.collect(booked_date, now=story.at_nine(written_date)):
        files.mark_sent(file, today=written_date)
        bookings.append(
            Transaction(
                booking_date=booked_date,
                value_date=booked_date,
                amount=file.total,
                remittance="SEPA-Sammellastschrift",
                batch_id=file.reference,
            )
        )
    statement = Statement(
        format="camt.054",
        account=Supplier.get().iban,
        opening=None,
        closing=None,
        transactions=tuple(bookings),
    )
    statements.take_in(Statements((statement,)), today=today)
    agenda.update(today)
