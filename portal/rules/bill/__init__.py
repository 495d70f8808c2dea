"""The bill calculator: one pure function from a case to a bill. See docs/calculation.md."""

from portal.rules.bill.result import Bill, Estimate, Line, State, Usage, VatGroup

__all__ = ["Bill", "Estimate", "Line", "State", "Usage", "VatGroup"]
