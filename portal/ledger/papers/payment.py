"""Word what is to be paid or refunded, alike for an invoice, its XML and its mail."""

from decimal import Decimal

from portal.base.identifiers import masked_iban
from portal.contracts.models import Contract
from portal.ledger.arrangements import Arrangement, Part, Way
from portal.ledger.models import Invoice
from portal.ledger.plan_notes import transfer_to
from portal.rules.messages import Message


def reference(invoice: Invoice) -> str:
    """Return the reference that the customer quotes in a transfer."""
    return f"{invoice.number} {invoice.contract.number}"


def wording(arrangement: Arrangement) -> dict[str, object]:
    """Return all that a document or a page says about the result, by its name in templates."""
    return {
        "headline": headline(arrangement),
        "next_step": next_step(arrangement),
        "remarks": remarks(arrangement),
        "set_off_rows": set_off_rows(arrangement),
    }


def headline(arrangement: Arrangement) -> Message:
    if arrangement.way == Way.NOTHING:
        return Message("Nothing to pay")
    if arrangement.way in (Way.DEBIT, Way.TRANSFER):
        return Message("To pay by {day}", day=arrangement.date)
    if arrangement.way == Way.PLAN:
        return Message("To pay under your payment plan")
    return Message("Your credit")


def next_step(arrangement: Arrangement) -> Message:
    """Return the sentence that tells the customer what happens next, or what to do."""
    day, iban = arrangement.date, masked_iban(arrangement.iban)
    match arrangement.way:
        case Way.NOTHING if arrangement.has_more_to_transfer:
            return Message("This bill is settled, but other amounts on your account are not.")
        case Way.NOTHING:
            return Message("This bill is settled. You need not do anything.")
        case Way.DEBIT if arrangement.has_more_to_transfer:
            return Message(
                "We will debit the amount from your account {iban} on {day}. Other amounts on "
                "your account are not debited with it.",
                iban=iban,
                day=day,
            )
        case Way.DEBIT:
            return Message(
                "You need not do anything. We will debit the amount from your account {iban} "
                "on {day}.",
                iban=iban,
                day=day,
            )
        case Way.TRANSFER:
            return Message("Please transfer the amount so that it reaches us by {day}.", day=day)
        case Way.PLAN if len(arrangement.plan_parts) == 1:
            return Message(
                "Your payment plan covers this amount, so we will not debit it. Please transfer "
                "the last part of {last} € by {day}.",
                last=arrangement.plan_amount,
                day=day,
            )
        case Way.PLAN:
            return Message(
                "Your payment plan covers this amount, so we will not debit it. Please transfer "
                "{monthly} € a month from {first}, and the last part of {last} € by {day}.",
                monthly=arrangement.plan_monthly,
                first=arrangement.plan_first_date,
                last=arrangement.plan_parts[-1].amount,
                day=day,
            )
        case Way.REFUND:
            return Message(
                "We will pay the amount into your account {iban} by {day}.", iban=iban, day=day
            )
        case Way.NEXT_INSTALMENT:
            return Message(
                "We set it off against your instalment of {day}. Please transfer that much less.",
                day=day,
            )
        case Way.ACCOUNT_WANTED:
            return Message(
                "Please tell us your IBAN, so that we can pay you the amount by {day}.", day=day
            )


def remarks(arrangement: Arrangement) -> list[Message]:
    """Return the sentences that qualify the result."""
    found = []
    if arrangement.bills > 1:
        found.append(
            Message(
                "This is the result of all {count} corrected bills together, and counts only once.",
                count=arrangement.bills,
            )
        )
    if arrangement.plan_amount > arrangement.amount:
        found.append(
            Message(
                "With its other amounts, the plan comes to {amount} €.",
                amount=arrangement.plan_amount,
            )
        )
    if arrangement.excess_debit:
        found.append(
            Message(
                "An earlier debit is already on its way to your bank. If it is made, we will pay "
                "you {amount} € of it back within two weeks.",
                amount=arrangement.excess_debit,
            )
        )
    return found


def overdue_notice(arrangement: Arrangement, contract: Contract) -> Message | None:
    """Return the request for what is overdue apart from this invoice, if anything is."""
    if not arrangement.overdue:
        return None
    return Message(
        "Apart from this bill, {amount} € is overdue. Please transfer it at once to {payee}, "
        "IBAN {iban}, quoting {number}.",
        amount=arrangement.overdue,
        **transfer_to(contract),
    )


def further_steps(arrangement: Arrangement, contract: Contract) -> list[Message]:
    """Return the remarks and the overdue notice, for a mail or a letter."""
    notice = overdue_notice(arrangement, contract)
    return [*remarks(arrangement), *([notice] if notice else [])]


def set_off_rows(arrangement: Arrangement) -> list[tuple[Message, Decimal]]:
    """Return the lines between an invoice's balance and its result. Negative is less to pay."""
    rest = arrangement.set_off - sum(arrangement.set_off_parts.values())
    parts = [*arrangement.set_off_parts.items(), ("", rest)]
    return [(_label(part, is_credit=amount > 0), -amount) for part, amount in parts if amount]


def _label(part: str, *, is_credit: bool) -> Message:
    match part:
        case Part.OTHER_BILLS:
            return Message("Balance of the other corrected bills")
        case Part.SETTLED_BEFORE if is_credit:
            return Message("Paid before the correction")
        case Part.SETTLED_BEFORE:
            return Message("Refunded or credited before the correction")
        case Part.CHARGES if is_credit:
            return Message("Fees and interest in your favour")
        case Part.CHARGES:
            return Message("Interest")
        case _ if is_credit:
            return Message("Other payments and credit on your customer account")
    return Message("Other amounts due on your customer account")
