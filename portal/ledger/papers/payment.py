"""What is to be paid or refunded, in the words that an invoice, its XML and its mail share."""

from portal.base.identifiers import masked_iban
from portal.ledger.arrangements import Arrangement, Way
from portal.ledger.models import Invoice
from portal.rules.messages import Message


def reference(invoice: Invoice) -> str:
    return f"{invoice.number} {invoice.contract.number}"


def headline(arrangement: Arrangement) -> Message:
    if arrangement.way == Way.NOTHING:
        return Message("Nothing to pay")
    if arrangement.way in (Way.DEBIT, Way.TRANSFER):
        return Message("To pay by {day}", day=arrangement.date)
    return Message("Your credit")


def next_step(arrangement: Arrangement) -> Message:
    day, iban = arrangement.date, masked_iban(arrangement.iban)
    match arrangement.way:
        case Way.NOTHING:
            return Message("This bill is settled. You need not do anything.")
        case Way.DEBIT:
            return Message(
                "You need not do anything. We will debit the amount from your account {iban} "
                "on {day}.",
                iban=iban,
                day=day,
            )
        case Way.TRANSFER:
            return Message("Please transfer the amount so that it reaches us by {day}.", day=day)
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
