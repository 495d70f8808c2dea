"""Reconcile the imported transactions with the balances that the bank states."""

from decimal import Decimal

from django.db.models import Min, Q, Sum

from portal.banking.models import Line, Statement
from portal.ledger import journal
from portal.ledger.journal import credit, debit
from portal.ledger.models import Account, Posting
from portal.rules.messages import Message
from portal.rules.money import ZERO


def reconcile(account: str, *, own_iban: str) -> list[Message]:
    """Book an account's opening balance, and return a warning if a statement seems missing."""
    names = [account, ""] if account == own_iban else [account]
    statements = Statement.objects.filter(account__in=names)
    lines = Line.objects.filter(statement__in=statements, is_replaced=False)
    rows = statements.order_by("pk").values_list("closing_date", "closing", "pk")
    stated = {day: (balance, pk) for day, balance, pk in rows if day and balance is not None}
    if not stated:
        return []

    def moved(when: Q) -> Decimal:
        return lines.filter(when).aggregate(total=Sum("amount"))["total"] or ZERO

    first, last = min(stated), max(stated)
    (first_balance, first_id), (last_balance, _) = stated[first], stated[last]
    # What turned up for that day only afterwards is not in its balance, and shows as a gap.
    covered = Q(booking_date__lt=first) | Q(booking_date=first, statement__lte=first_id)
    opening = first_balance - moved(covered)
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
    reached = opening + moved(Q(booking_date__lte=last))
    if reached == last_balance:
        return []
    return [
        Message(
            "The bank states a balance of {stated} € on {day}, but the imported transactions lead "
            "to {reached} €. A statement is probably missing.",
            stated=last_balance,
            day=last,
            reached=reached,
        )
    ]
