"""Every date of a contract: by its terms, or by the law where that gives the customer more."""

from portal.rules.deadlines.bills import (
    correctable_from,
    cycle_end,
    cycle_start,
    due_date,
    estimate_from,
    next_information_date,
)
from portal.rules.deadlines.cancellation import (
    End,
    end_by_supplier,
    end_for_cause,
    end_on_change,
    next_end,
    notice_in_force,
    terminate_for_arrears_from,
)
from portal.rules.deadlines.changes import (
    Change,
    earliest_change,
    fall_counts,
    first_permitted_day,
    needs_letter,
    needs_notice,
    send_change_by,
)
from portal.rules.deadlines.counting import after, after_receipt, receipt_date
from portal.rules.deadlines.duties import (
    answer_complaint_by,
    bill_by,
    confirm_cancellation_by,
    refund_by,
)
from portal.rules.deadlines.moves import Move, move
from portal.rules.deadlines.supply import (
    deregister_by,
    earliest_start,
    earliest_switch,
    register_by,
    supply_end,
    supply_start,
)
from portal.rules.deadlines.term import (
    current_term_end,
    first_term_end,
    guarantee_end,
    guaranteed_until,
)
from portal.rules.deadlines.withdrawal import withdrawal_end, withdrawal_in_time

__all__ = [
    "Change",
    "End",
    "Move",
    "after",
    "after_receipt",
    "answer_complaint_by",
    "bill_by",
    "confirm_cancellation_by",
    "correctable_from",
    "current_term_end",
    "cycle_end",
    "cycle_start",
    "deregister_by",
    "due_date",
    "earliest_change",
    "earliest_start",
    "earliest_switch",
    "end_by_supplier",
    "end_for_cause",
    "end_on_change",
    "estimate_from",
    "fall_counts",
    "first_permitted_day",
    "first_term_end",
    "guarantee_end",
    "guaranteed_until",
    "move",
    "needs_letter",
    "needs_notice",
    "next_end",
    "next_information_date",
    "notice_in_force",
    "receipt_date",
    "refund_by",
    "register_by",
    "send_change_by",
    "supply_end",
    "supply_start",
    "terminate_for_arrears_from",
    "withdrawal_end",
    "withdrawal_in_time",
]
