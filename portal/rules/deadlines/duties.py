"""The supplier's own time limits. It does not count on §193 BGB to stretch them."""

from datetime import date, timedelta

from dateutil.relativedelta import relativedelta

TIME_TO_ANSWER_INQUIRY = timedelta(weeks=2)
TIME_TO_FIT_SMART_METER = relativedelta(months=4)


def bill_by(last_date: date, *, monthly: bool) -> date:
    """§40c(2) EnWG, from the last day of the billing period or of supply."""
    return last_date + timedelta(weeks=3 if monthly else 6)


def refund_by(day: date) -> date:
    """From a bill with a credit (§40c(3) EnWG) or the receipt of a withdrawal (§357 BGB)."""
    return day + timedelta(weeks=2)


def confirm_cancellation_by(received_date: date) -> date:
    """§41b(1) EnWG."""
    return received_date + timedelta(weeks=1)


def answer_complaint_by(received_date: date) -> date:
    """§111a EnWG."""
    return received_date + timedelta(weeks=4)


def answer_inquiry_by(received_date: date) -> date:
    """Return the day by which we answer an inquiry that is not a complaint."""
    return received_date + TIME_TO_ANSWER_INQUIRY


def fit_smart_meter_by(ordered_date: date) -> date:
    """Return the day by which the meter operator fits a smart meter that a customer orders."""
    return ordered_date + TIME_TO_FIT_SMART_METER


def report_levy_reliefs_by(year: int) -> date:
    """Return the day by which the grid operator needs a year's exempted kWh (§52 EnFG)."""
    return date(year + 1, 3, 31)
