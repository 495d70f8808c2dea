"""A bill's own words in the reader's language, which need not be the one it was written in."""

from collections.abc import Mapping
from typing import Any

from django.utils import translation
from django.utils.translation import gettext_lazy as _

from portal.billing.models import Bill
from portal.billing.printed import estimates
from portal.ledger.arrangements import Arrangement
from portal.ledger.papers import payment
from portal.metering.models import Reading
from portal.rules import bill as calculator
from portal.tariffs.models import Charge, Fee, Price


def of(paper: Mapping[str, Any], result: calculator.Bill) -> dict[str, Any]:
    """In place of what the document has in words."""
    arrangement = Arrangement(**paper["arrangement"])
    return {
        **payment.wording(arrangement),
        "estimate": estimates.notice(result),
        "meters": [
            row | {end: _with_source(row[end]) for end in ("opening", "closing")}
            for row in paper["meters"]
        ],
    }


def names(bill: Bill, *, written_in: str) -> dict[str, str]:
    """What the reader calls each price. One that has been renamed since is missing."""
    if written_in == translation.get_language():
        return {}
    prices = Price.objects.filter(sheet__bindings__contract=bill.invoice.contract_id)
    named = [*prices, *Charge.objects.all(), *Fee.Kind.labels, _("Day-ahead price")]
    with translation.override(written_in):
        written = [str(each) for each in named]
    return dict(zip(written, map(str, named), strict=True))


def _with_source(state: dict[str, Any]) -> dict[str, Any]:
    return state | {"how": Reading.Source(state["source"]).label}
