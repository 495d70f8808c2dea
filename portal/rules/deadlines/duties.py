"""The supplier's own time limits. It does not count on §193 BGB to stretch them."""

from datetime import date, timedelta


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
