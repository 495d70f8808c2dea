"""The bank, which knows what was really paid. It reads our files and writes our statements."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from lxml import etree

from portal.rules.calendars import TARGET
from tests.money import bank as formats

DAY = timedelta(days=1)


@dataclass(eq=False)
class Movement:
    date: date
    resident: object
    booking: formats.Booking
    undoes: "Movement | None" = None  # the debit that a return takes back

    @property
    def amount(self):
        """Return what the customer has paid by it, without the bank's charge for a return."""
        return -self.booking.original if self.booking.reason else self.booking.amount


class Bank:
    def __init__(self):
        self.holders = {}  # by IBAN
        self.balance = Decimal("50000.00")
        self.closed_date = date.min  # of the last statement
        self.coming = []
        self.debits = []  # booked, and not returned
        self.returned = []  # the debits that the last statement took back

    def read(self, file):
        """Return the payments of a SEPA file, from its XML alone."""
        root = etree.fromstring(bytes(file.content))
        day = date.fromisoformat(root.findtext(".//{*}ReqdColltnDt") or root.findtext(".//{*}Dt"))
        return [Movement(day, self.holders[each.iban], each) for each in formats.payments_in(file)]

    def transfer(self, resident, amount, text, *, on):
        if amount:
            name = resident.person.company or resident.person.last_name
            booking = formats.transfer(amount, text, name, resident.iban)
            on = max(on, self.closed_date + DAY)
            self.coming.append(Movement(on, resident, booking))
            resident.notebook.on_its_way += amount
            resident.town.tell(f"{on}    bank: transfer {amount} quoting {text}")
            resident.paid_date = on

    def collect(self, debits):
        for debit in debits:
            resident = debit.resident
            self.coming.append(debit)
            if reason := resident.next_return or ("AM04" if resident.pays == "never" else ""):
                self.take_back(debit, reason, on=TARGET.add(debit.date, 2))
            else:
                self.debits.append(debit)
        for debit in debits:
            debit.resident.next_return = ""

    def take_back(self, debit, reason, *, on):
        day = max(on, self.closed_date + DAY)
        self.coming.append(Movement(day, debit.resident, debit.booking.returned(reason), debit))

    def pay_out(self, refunds):
        for refund in refunds:
            refund.resident.notebook.paid += refund.amount
        self.coming += refunds

    def statement(self, day):
        """Return a camt.053 of all that was booked since the last one, or None if nothing was."""
        booked = sorted((each for each in self.coming if each.date <= day), key=lambda m: m.date)
        if not booked:
            return None
        self.coming = [each for each in self.coming if each.date > day]
        xml = formats.camt(day, *(each.booking for each in booked), opening=self.balance)
        dates = iter(booked)
        self.balance += sum(each.booking.amount for each in booked)
        self.closed_date = day
        self.returned = [each.undoes for each in booked if each.undoes]
        for each in booked:
            notebook = each.resident.notebook
            if each.booking.reason:
                notebook.paid += each.amount
                notebook.returned -= each.amount
            elif each.amount > 0:
                notebook.paid += each.amount
                notebook.on_its_way -= each.amount
        return re.sub(rb"(?<=<BookgDt><Dt>)[\d-]+", lambda _: str(next(dates).date).encode(), xml)
