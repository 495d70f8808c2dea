"""Convert a bill's lines to those of an e-invoice."""

from dataclasses import replace

from portal.formats import einvoice
from portal.ledger.papers import Supplied
from portal.metering.models import SupplyPoint
from portal.rules import money
from portal.rules.bill import Bill, BillLine
from portal.rules.bill.shares import LENGTHS
from portal.rules.messages import Message

TIME_UNITS = {"EUR/year": einvoice.Unit.YEAR, "EUR/month": einvoice.Unit.MONTH}
TIME_PLACES = 6


def by(result: Bill, point: SupplyPoint) -> Supplied:
    """Return what a bill charges for, as its e-invoice states it."""
    summary = Message("Electricity supplied: {kwh} kWh.", kwh=result.kwh.normalize())
    estimate = [Message("Your consumption is estimated.")] if result.estimated else []
    return Supplied(
        period=result.period,
        lines=[_line(line) for line in result.lines],
        point=point,
        notes=[summary, *estimate, *map(_included, result.included)],
    )


def undone(result: Bill, point: SupplyPoint, *, note: Message) -> Supplied:
    """Return a bill's lines negated, for the e-invoice of its reversal."""
    lines = [-_line(line) for line in result.lines]
    return Supplied(period=result.period, lines=lines, point=point, notes=[note])


def _line(line: BillLine) -> einvoice.InvoiceLine:
    lump_sum = einvoice.InvoiceLine(
        name=_name(line), net=line.net, vat_percent=line.vat_percent, period=line.period
    )
    if line.quantity is not None and line.rate is not None:
        price = line.rate.scaleb(-2)
        return replace(lump_sum, quantity=line.quantity, unit=einvoice.Unit.KWH, price=price)
    if line.unit in LENGTHS:
        quantity = money.rounded(LENGTHS[line.unit](line.period), TIME_PLACES)
        return replace(lump_sum, quantity=quantity, unit=TIME_UNITS[line.unit], price=line.rate)
    return lump_sum


def _name(line: BillLine) -> str:
    return f"{line.name} ({line.register})" if line.code and line.register else line.name


def _included(line: BillLine) -> Message:
    return Message(
        "Included in the prices: {name}, {period}, {net} € net.",
        name=_name(line),
        period=line.period,
        net=line.net,
    )
