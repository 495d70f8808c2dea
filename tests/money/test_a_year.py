"""A year in the life of 200 customers, checked against a bank that keeps its own count."""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

import pytest

from portal.banking import due_work, matching, prenotification, refunds
from portal.banking.models import Line
from portal.billing import correction
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill
from portal.contracts.models import Move
from portal.demo import people, story
from portal.journeys.ending import moving
from portal.ledger import reports
from portal.ledger.models import Account, Invoice, Item
from portal.metering import readings
from portal.metering.models import Reading
from portal.rules.calendars import TARGET
from portal.rules.messages import Message
from portal.tariffs.models import Terms
from tests import world
from tests.money import bank, books

pytestmark = pytest.mark.long

CUSTOMERS, OPENING = 200, Decimal("12345.67")


class Year:
    def __init__(self):
        self.balance, self.paid = OPENING, Counter()
        self.supplies = [
            books.customer(
                n, instalment=200 + n % 40, last_name=f"Probe{n}", pays_by_debit=n % 20 > 0
            )
            for n in range(1, CUSTOMERS + 1)
        ]

    def statement(self, day, bookings, parts):
        """`parts` says whose money it is, by the contract number in each text."""
        data = (bank.mt940 if day.month % 2 else bank.camt)(day, *bookings, opening=self.balance)
        self.balance += sum(booking.amount for booking in bookings)
        for part in parts:
            number = part.text[part.text.index("V2") :][:7]
            self.paid[number] += -part.original if part.reason else part.amount
        bank.take(data, day)
        assert set(bank.take(data, day)) == {"Known already"}

    def collect(self, day):
        due_work.use_credits(day - timedelta(days=3))
        debits = bank.payments_in(books.collect(day))
        self.statement(day, [bank.one_sum(debits)], debits)
        return debits

    def transfers(self, day):
        """Some pay a part, some too much, and some just right."""
        sent = [
            bank.transfer(
                (100, 300, supply.plans.first().amount)[index % 3],
                f"Strom {supply.contract.number}",
                name=supply.contract.customer.name,
                iban=people.iban(index + 1),
            )
            for index, supply in list(enumerate(self.supplies))[19::20]
        ]
        self.statement(day, sent, sent)

    def refund(self, day):
        parts = bank.payments_in(refunds.pay(now=story.at_nine(day)))
        self.statement(day, [bank.one_sum(parts)], parts)


def read(supply, day, kwh):
    reading = Reading(meter=supply.point.meters.get(), date=day, source=Reading.Source.OPERATOR)
    readings.store(reading, {"ET": Decimal(10_000 + kwh)})


def test_the_books_end_on_the_banks_balance_and_each_customer_on_what_they_paid(supplier):
    Terms.objects.update(instalment_interval_months=3, instalments_per_year=4)
    year = Year()
    mover, corrected = year.supplies[:2]
    for month in (2, 5, 8, 11):
        day = TARGET.on_or_after(date(2025, month, 1))
        debits = year.collect(day)
        year.transfers(day + timedelta(days=1))
        back = [debits[9 * month].returned("AM04"), debits[9 * month + 1].returned("AC04")]
        year.statement(day + timedelta(days=3), back, back)
        if month == 5:
            out = date(2025, 6, 30)
            move = Move(contract=mover.contract, received_date=day, move_out_date=out)
            move.street, move.postcode, move.city = "Fernweg 1", "99999", "Anderswo"
            moving.report(move, today=day)
            read(mover, out, 700)
            story.run_billing(date(2025, 7, 8))
            year.refund(date(2025, 7, 9))

    for n, supply in enumerate(year.supplies[1:]):
        read(supply, date(2025, 12, 31), 1500 + 7 * n)
    story.run_billing(date(2026, 1, 8))
    year.refund(date(2026, 1, 9))
    late = debits[150].returned("MD06")  # long after the bill has deducted it
    year.statement(
        date(2026, 1, 12), [late, bank.transfer("5.00", "Spende", name="Anonym")], [late]
    )
    matching.set_aside(Line.objects.exclude(open_amount=0).get())
    Reading.objects.filter(meter__point=corrected.point, date="2025-12-31").update(
        status="replaced"
    )
    read(corrected, date(2025, 12, 31), 2600)
    context = BillingContext.on(date(2026, 1, 13))
    correction.correct(
        world.fresh(corrected), since=books.FIRST, reason=Message("Refund"), occasion=context
    )
    prenotification.announce_missing(date(2026, 1, 13))
    year.collect(date(2026, 1, 30))

    assert Bill.objects.filter(reversed_date=None).count() == CUSTOMERS
    assert Bill.objects.exclude(replaces=None).get().kwh == 2600
    assert reports.balance(Account.BANK) == year.balance
    assert reports.balance(Account.CLEARING) == 0
    assert reports.balance(Account.BANK_CHARGES) == 9 * 3
    charged, still_open = Counter(), Counter()
    for invoice in Invoice.objects.select_related("contract"):
        charged[invoice.contract.number] += invoice.gross
    # A small credit without an account to send it to has gone towards the next instalment.
    ahead = Item.objects.filter(kind="instalment", deducted_by=None, settlements__credit__gt=0)
    for item in ahead.distinct():
        charged[item.contract.number] += item.amount - item.open_amount
    for item in Item.objects.exclude(entry=None).exclude(open_amount=0):
        still_open[item.contract.number] += item.open_amount
    for number in charged:
        assert charged[number] - year.paid[number] == still_open[number], number
    assert world.faults() == []
