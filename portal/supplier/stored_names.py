"""What `WorkItem.chore` calls the daily job's functions that have moved since their release.

A row's failure is closed when the function of that name succeeds, so the stored name never changes.
"""

STORED_NAMES = {
    "portal.arrears.dunning_run.review_account": "portal.arrears.review.see_to",
    "portal.banking.due_work._use_credit": "portal.banking.agenda._use_credit",
    "portal.imports.invitations.send_due.<locals>.send": (
        "portal.journeys.imports.invitations.send_due.<locals>.send"
    ),
    "portal.journeys.changes.binding.bind_if_sent": "portal.journeys.changes.binding.see_to",
    "portal.journeys.changes.sending.write_letter": "portal.journeys.changes.sending.see_to",
    "portal.journeys.meters.reading_requests.ask": "portal.journeys.reading_requests.ask",
    "portal.journeys.meters.reading_requests.remind": "portal.journeys.reading_requests.remind",
    "portal.journeys.money.arrears.rebill_with_interest": (
        "portal.journeys.arrears.rebill_with_interest"
    ),
    "portal.privacy.erasure.advance": "portal.journeys.privacy.erasure.advance",
    "portal.privacy.erasure.remove_login_if_idle": (
        "portal.journeys.privacy.erasure.remove_login_if_idle"
    ),
    "portal.privacy.expiry.erase_order": "portal.journeys.privacy.ageing.erase_order",
}
