"""The bill calculator: one pure function from a case to a bill. See docs/calculation.md."""

from portal.rules.bill.case import Case, parse
from portal.rules.bill.intervals import Intervals
from portal.rules.bill.result import Bill, BillLine, Estimate, State, Usage, VatGroup
from portal.rules.bill.schedules import Schedule, Stretch, parse_schedule
from portal.rules.bill.shares import year_share, yearly_kwh
from portal.rules.bill.source import load
from portal.rules.bill.timeline import Timeline
from portal.rules.bill.totals import bill_for, calculate

__all__ = [
    "Bill",
    "BillLine",
    "Case",
    "Estimate",
    "Intervals",
    "Schedule",
    "State",
    "Stretch",
    "Timeline",
    "Usage",
    "VatGroup",
    "bill_for",
    "calculate",
    "load",
    "parse",
    "parse_schedule",
    "year_share",
    "yearly_kwh",
]
