"""Holds the lines that we have against the balances that the bank states."""

from datetime import date
from decimal import Decimal

from django.db.models import Min, Sum

from portal.banking.models import Line, Statement
from portal.ledger import journal
from portal.ledger.journal import credit, debit
from portal.ledger.models import Account, Posting
from portal.rules.messages import Message
from portal.rules.money import ZERO


def reconcile(account: str, *, own_iban: str) -> list[Message]:
    """Books what the account held before its earliest statement, and reports any gap after it."""
    names = [account, ""] if account == own_iban else [account]
    statements = Statement.objects.filter(account__in=names)
    lines = Line.objects.filter(statement__in=statements, is_replaced=False)
    stated: dict[date, Decimal] = {}
    for each in statements.order_by("closing_date", "pk"):
        if each.closing_date and each.closing is not None:
            stated[each.closing_date] = each.closing
    if not stated:
        return []

    def moved(day: date) -> Decimal:
        return lines.filter(booking_date__lte=day).aggregate(total=Sum("amount"))["total"] or ZERO

    first, last = min(stated), max(stated)
    opening = stated[first] - moved(first)
    postings = Posting.objects.filter(
        account=Account.BANK, entry__in=statements.values("opening_entry")
    )
    difference = opening - (postings.aggregate(total=Sum("amount"))["total"] or ZERO)
    if difference and (cause := statements.filter(opening_entry=None).last()):
        cause.opening_entry = journal.post(
            [debit(Account.BANK, difference), credit(Account.OPENING, difference)],
            contract_id=None,
            day=min(first, lines.aggregate(day=Min("booking_date"))["day"] or first),
            text=Message("Balance brought forward"),
        )
        cause.save(update_fields=["opening_entry"])
    reached = opening + moved(last)
    if reached == stated[last]:
        return []
    return [
        Message(
            "The bank states a balance of {stated} € on {day}, but the imported transactions lead "
            "to {reached} €. A statement is probably missing.",
            stated=stated[last],
            day=last,
            reached=reached,
        )
    ]
